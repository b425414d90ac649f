import type { Box } from '../parts/kit/symbol';
import type { Part, Position } from '../schematic/document';
import { boxAround, liesOn, overlap, samePoint, segmentsOf } from '../schematic/plane';
import { keepOutOf, type GroupedLine, type Scene } from './scene';

export const passesThrough = (points: readonly Position[], point: Position): boolean =>
  points.some((corner, index) => liesOn([corner, points[index + 1] ?? corner], point));

/** Lines that merely cross do not touch. Lines that run along each other do. */
const touch = (a: readonly Position[], b: readonly Position[]): boolean =>
  a.some((point) => passesThrough(b, point)) || b.some((point) => passesThrough(a, point));

export const cuts = (points: readonly Position[], box: Box): boolean =>
  segmentsOf(points).some((segment) => overlap(boxAround(segment), box));

/** True if a wire seems to join something that it does not. */
export const makesFalseContact = (scene: Scene, { points, box, group }: GroupedLine): boolean =>
  scene.terminalsIn(box).some((other) => other.group !== group && passesThrough(points, other)) ||
  scene.linesNear(box).some(([, other]) => other.group !== group && touch(points, other.points));

/** The parts whose symbols a wire runs through. */
export const partsCutBy = (scene: Scene, { points, box }: GroupedLine): Part[] =>
  scene
    .partsNear(box)
    .map(([, part]) => part)
    .filter((part) => keepOutOf(scene.catalogue, part).some((keepOut) => cuts(points, keepOut)));

/** The places in a box where pins or junctions lie on each other without being joined. */
export function clashesIn(scene: Scene, box: Box): Position[] {
  const terminals = scene.terminalsIn(box);
  return terminals.filter((one) =>
    terminals.some((other) => samePoint(one, other) && one.group !== other.group),
  );
}
