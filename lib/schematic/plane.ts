import { GRID, type Box } from '../parts/kit/symbol';
import type { Position } from './document';

export const snap = (value: number, step = GRID): number => Math.round(value / step) * step + 0;

export const snapPoint = ({ x, y }: Position, step = GRID): Position => ({
  x: snap(x, step),
  y: snap(y, step),
});

export const samePoint = (a: Position, b: Position): boolean => a.x === b.x && a.y === b.y;

export const shifted = (point: Position, by: Position): Position => ({
  x: point.x + by.x,
  y: point.y + by.y,
});

export const difference = (to: Position, from: Position): Position => ({
  x: to.x - from.x,
  y: to.y - from.y,
});

export const pointKey = ({ x, y }: Position): string => `${x},${y}`;

export function boxAround(points: Iterable<Position>): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x);
    bottom = Math.max(bottom, y);
  }
  if (left > right) return { x: 0, y: 0, width: 0, height: 0 };
  return { x: left, y: top, width: right - left, height: bottom - top };
}

export const cornersOf = ({ x, y, width, height }: Box): Position[] => [
  { x, y },
  { x: x + width, y: y + height },
];

export const union = (boxes: readonly Box[]): Box => boxAround(boxes.flatMap(cornersOf));

export const centreOf = ({ x, y, width, height }: Box): Position => ({
  x: x + width / 2,
  y: y + height / 2,
});

export const grown = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

/** Boxes that only touch do not overlap. A flat box, such as a wire segment's, can. */
export const overlap = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;

/** The rim counts. */
export const contains = (box: Box, { x, y }: Position): boolean =>
  x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;

export type Segment = readonly [Position, Position];

export const segmentsOf = (points: readonly Position[]): Segment[] =>
  points.slice(1).map((point, index) => [points[index], point]);

/** For a horizontal or vertical segment. */
export function nearestOn([a, b]: Segment, { x, y }: Position): Position {
  const between = (value: number, one: number, other: number): number =>
    Math.min(Math.max(value, Math.min(one, other)), Math.max(one, other));
  return { x: between(x, a.x, b.x), y: between(y, a.y, b.y) };
}

export const liesOn = (segment: Segment, point: Position): boolean =>
  samePoint(nearestOn(segment, point), point);

export const distance = (a: Position, b: Position): number => Math.hypot(a.x - b.x, a.y - b.y);

/** The same line, with a corner in each slanted step and none that is repeated or makes no turn. */
export function orthogonal(points: readonly Position[]): Position[] {
  const line: Position[] = [];
  const add = (point: Position): void => {
    const [before, last] = [line.at(-2), line.at(-1)];
    if (before && last) {
      const straight =
        (before.x === last.x && last.x === point.x) || (before.y === last.y && last.y === point.y);
      if (straight) line.pop();
    }
    const end = line.at(-1);
    if (!end || !samePoint(end, point)) line.push({ x: point.x, y: point.y });
  };
  for (const point of points) {
    const last = line.at(-1);
    if (last && last.x !== point.x && last.y !== point.y) add({ x: point.x, y: last.y });
    add(point);
  }
  return line;
}
