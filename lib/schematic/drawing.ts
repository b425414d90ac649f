import type { Catalogue } from '../parts/catalogue';
import type { Box, Fill, Shape } from '../parts/kit/symbol';
import { cached, cachedForPart } from './cached';
import type { Part, Position, Schematic, Wire, WireEnd } from './document';
import { endKey, place, symbolOf, wireLine, bodyOf, isFitted } from './geometry';
import { distance, grown } from './plane';
import type { TextLine } from './text';

/** SVG path data, which a canvas's Path2D takes too. Every figure is stroked. */
export interface Figure {
  readonly path: string;
  readonly fill?: Fill;
}

const short = (value: number): number => Math.round(value * 100) / 100;
const pair = ({ x, y }: Position): string => `${short(x)} ${short(y)}`;

export const linePath = (points: readonly Position[]): string => `M${points.map(pair).join('L')}`;

export function circlePath({ x, y }: Position, radius: number): string {
  const half = (to: number): string => `A${radius} ${radius} 0 0 1 ${pair({ x: to, y })}`;
  return `M${pair({ x: x - radius, y })}${half(x + radius)}${half(x - radius)}Z`;
}

function arcPath(start: Position, mid: Position, end: Position): string {
  const cross = (mid.x - start.x) * (end.y - mid.y) - (mid.y - start.y) * (end.x - mid.x);
  if (Math.abs(cross) < 1e-9) return linePath([start, end]);
  const radius = short(
    (distance(start, mid) * distance(mid, end) * distance(start, end)) / (2 * Math.abs(cross)),
  );
  // An acute angle at the middle point means more than half a circle.
  const large = (start.x - mid.x) * (end.x - mid.x) + (start.y - mid.y) * (end.y - mid.y) > 0;
  return `M${pair(start)}A${radius} ${radius} 0 ${Number(large)} ${Number(cross > 0)} ${pair(end)}`;
}

function pathOf(part: Part, shape: Exclude<Shape, { shape: 'text' }>): string {
  const at = ([x, y]: readonly [number, number]): Position => place(part, { x, y });
  switch (shape.shape) {
    case 'line':
      return linePath(shape.points.map(at));
    case 'polygon':
      return `${linePath(shape.points.map(at))}Z`;
    case 'circle':
      return circlePath(place(part, shape), shape.radius);
    case 'arc':
      return arcPath(at(shape.start), at(shape.mid), at(shape.end));
  }
}

/** A part that is not fitted is crossed out, as KiCad draws it. */
function crossOver(body: Box): string {
  const { x, y, width, height } = grown(body, 3);
  return (
    linePath([
      { x, y },
      { x: x + width, y: y + height },
    ]) +
    linePath([
      { x: x + width, y },
      { x, y: y + height },
    ])
  );
}

/** A part's shapes on the sheet: one figure for each kind of fill, in the order of painting. */
export const figuresOf = cachedForPart((catalogue: Catalogue, part: Part): readonly Figure[] =>
  (['body', 'glow', undefined, 'solid'] as const).flatMap((fill) => {
    const paths = symbolOf(catalogue, part).shapes.flatMap((shape) => {
      if (shape.shape === 'text') return [];
      return ('fill' in shape ? shape.fill : undefined) === fill ? pathOf(part, shape) : [];
    });
    if (fill === undefined && !isFitted(catalogue, part))
      paths.push(crossOver(bodyOf(catalogue, part)));
    return paths.length > 0 ? { path: paths.join(''), fill } : [];
  }),
);

/** The attributes of an SVG `<text>`. The baseline is computed, since viewers differ on centring. */
export function textAttributes({ x, y, size, anchor, vertical }: TextLine): {
  x: number;
  y: number;
  fontSize: number;
  textAnchor: TextLine['anchor'];
  transform?: string;
} {
  return {
    x: short(x),
    y: short(y + size * 0.36),
    fontSize: size,
    textAnchor: anchor,
    transform: vertical ? `rotate(-90 ${pair({ x, y })})` : undefined,
  };
}

export const DOT_RADIUS = 2.6;

export const noConnectPath = ({ x, y }: Position): string => `M${x - 3.5} ${y - 3.5}l7 7m0 -7l-7 7`;

const keysOf = cached(({ from, to }: Wire) => [endKey(from), endKey(to)]);

/** How many wires end at each pin and junction, by `endKey`. */
export const wireCounts = cached((wires: Schematic['wires']): ReadonlyMap<string, number> => {
  const counts = new Map<string, number>();
  for (const id in wires) {
    for (const key of keysOf(wires[id])) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
});

/** Where three or more wires and pins meet. */
export function junctionDots(
  schematic: Pick<Schematic, 'catalogue' | 'parts' | 'wires' | 'junctions'>,
): Position[] {
  const counts = wireCounts(schematic.wires);
  const places = new Map<number, { at: Position; arms: number; pins: string[] }>();
  const meet = (end: WireEnd, key: string, at: Position, drawn: boolean): void => {
    // Most ends are alone, and need no more thought.
    if (drawn && counts.get(key) === 1) return;
    // Quicker to make and to look up than a text, and exact within the sheet's limits.
    const spot = at.x * 2 ** 22 + at.y;
    const place = places.get(spot) ?? { at, arms: 0, pins: [] };
    places.set(spot, place);
    if (drawn) place.arms++;
    if ('part' in end && !place.pins.includes(key)) place.pins.push(key);
  };
  for (const id in schematic.wires) {
    const wire = schematic.wires[id];
    const { points, keys } = wireLine(schematic, wire);
    meet(wire.from, keys[0], points[0], points.length > 1);
    meet(wire.to, keys[1], points[points.length - 1], points.length > 1);
  }
  return [...places.values()]
    .filter(({ arms, pins }) => arms + pins.length > 2)
    .map(({ at }) => at);
}

export const boxPath = ({ x, y, width, height }: Box): string =>
  `M${pair({ x, y })}h${short(width)}v${short(height)}h${-short(width)}z`;
