import { GRID, type Box } from '../parts/kit/symbol';
import type { Position, Wire, WireEnd } from '../schematic/document';
import { endPosition, outlineOf, placedPin, wireLine } from '../schematic/geometry';
import { boxAround, distance, orthogonal, samePoint, segmentsOf } from '../schematic/plane';
import { clashesIn, makesFalseContact, partsCutBy } from './contacts';
import { tidyGroup, wireAlong } from './junctions';
import { route } from './router';
import { Scene, type Group, type WiredSheet } from './scene';

/** By how much more than before a stretched wire may go out of its way. */
const EXTRA_DETOUR = 4 * GRID;

function detourOf(points: readonly Position[]): number {
  const { width, height } = boxAround([points[0], points[points.length - 1]]);
  return segmentsOf(points).reduce((sum, [a, b]) => sum + distance(a, b), -width - height);
}

/** The old course with its first and last legs slid to the new ends, if that is a fair course. */
function stretched(old: readonly Position[], from: Position, to: Position): Position[] | undefined {
  if (old.length < 3) return from.x === to.x || from.y === to.y ? [from, to] : undefined;
  const corners = old.slice(1, -1).map((corner) => ({ ...corner }));
  const follow = (corner: Position, level: boolean, end: Position): void => {
    if (level) corner.y = end.y;
    else corner.x = end.x;
  };
  const last = old.length - 1;
  follow(corners[0], old[0].y === old[1].y, from);
  follow(corners[corners.length - 1], old[last].y === old[last - 1].y, to);
  const points = orthogonal([from, ...corners, to]);
  return detourOf(points) <= detourOf(old) + EXTRA_DETOUR ? points : undefined;
}

const sideOf = ({ catalogue, parts }: WiredSheet, end: WireEnd): string | undefined =>
  'part' in end ? placedPin(catalogue, parts[end.part], end.pin)?.side : undefined;

/** Makes wires follow their ends. Gives those that changed, and those that have no course yet. */
function followEnds(
  before: WiredSheet,
  wiring: WiredSheet,
): { changed: string[]; lost: Set<string> } {
  const changed: string[] = [];
  const lost = new Set<string>();
  const untouched = (end: WireEnd): boolean =>
    'part' in end
      ? before.parts[end.part] === wiring.parts[end.part]
      : before.junctions[end.junction] === wiring.junctions[end.junction];
  for (const id in wiring.wires) {
    const wire = wiring.wires[id];
    const kept = before.wires[id] === wire;
    if (kept && untouched(wire.from) && untouched(wire.to)) continue;
    const [from, to] = [endPosition(wiring, wire.from), endPosition(wiring, wire.to)];
    if (kept) {
      const turned = [wire.from, wire.to].some(
        (end) => sideOf(before, end) !== sideOf(wiring, end),
      );
      const old = wireLine(before, wire).points;
      if (!turned && samePoint(from, old[0]) && samePoint(to, old[old.length - 1])) continue;
      const points = stretched(turned ? [] : old, from, to);
      wiring.wires[id] = wireAlong(wire.from, wire.to, points);
      if (!points) lost.add(id);
    } else if (wire.corners.length === 0 && from.x !== to.x && from.y !== to.y) lost.add(id);
    changed.push(id);
  }
  return { changed, lost };
}

/** The boxes of the parts and junctions that are new or have changed. */
function disturbed(before: WiredSheet, { parts, junctions }: WiredSheet): Box[] {
  return [
    ...Object.keys(parts)
      .filter((id) => parts[id] !== before.parts[id])
      .map((id) => outlineOf(before.catalogue, parts[id])),
    ...Object.keys(junctions)
      .filter((id) => junctions[id] !== before.junctions[id])
      .map((id) => boxAround([junctions[id]])),
  ];
}

function tidyGroups(scene: Scene, groups: ReadonlySet<Group>): void {
  const { wiring } = scene;
  const members = new Map<Group, string[]>([...groups].map((group) => [group, []]));
  for (const id in wiring.wires) {
    members.get(scene.groupOfWire(id))?.push(id);
  }
  for (const ids of members.values()) {
    if (ids.every((id) => wireLine(wiring, wiring.wires[id]).placed)) tidyGroup(wiring, ids);
  }
}

/** The wires that are left at the ends of wires that were removed. */
function neighboursOfRemoved(before: WiredSheet, wiring: WiredSheet): WireEnd[] {
  return Object.keys(before.wires)
    .filter((id) => !Object.hasOwn(wiring.wires, id))
    .flatMap((id) => [before.wires[id].from, before.wires[id].to]);
}

const lengthOf = (wiring: WiredSheet, { from, to }: Wire): number =>
  distance(endPosition(wiring, from), endPosition(wiring, to));

/**
 * Brings the drawing into line with an edit, and changes no connection: wires follow their ends,
 * step aside from what they would seem to join, and get their junctions. False if some false
 * contact could not be avoided; with `trial` it then stops early, and the wiring is of no use.
 */
export function mendWiring(
  before: WiredSheet,
  wiring: WiredSheet,
  { trial = false } = {},
): boolean {
  const { changed, lost } = followEnds(before, wiring);
  const scene = new Scene(wiring);
  const boxes = disturbed(before, wiring);
  let clean = boxes.every((box) => clashesIn(scene, box).length === 0);
  if (trial && !clean) return false;

  const waiting = [...lost].filter((id) => scene.lift(id));
  const bystanders = boxes.flatMap((box) => scene.linesNear(box).map(([id]) => id));
  // A wire that has changed gives way before one that the user has not touched.
  for (const id of new Set([...changed, ...bystanders])) {
    const line = scene.lineOf(id);
    if (line && (makesFalseContact(scene, line) || partsCutBy(scene, line).length > 0)) {
      scene.lift(id);
      waiting.push(id);
    }
  }

  // Short wires have the fewest ways to go, so they choose first.
  waiting.sort((a, b) => lengthOf(wiring, wiring.wires[a]) - lengthOf(wiring, wiring.wires[b]));
  for (const id of waiting) {
    const { from, to } = wiring.wires[id];
    const points = route(scene, scene.terminalOf(from), scene.terminalOf(to));
    if (points) wiring.wires[id] = wireAlong(from, to, points);
    scene.lay(id);
    const line = scene.lineOf(id);
    if (!points && line && makesFalseContact(scene, line)) clean = false;
  }

  const touched = [...changed, ...waiting].map((id) => wiring.wires[id].from);
  const ends = [...touched, ...neighboursOfRemoved(before, wiring)];
  tidyGroups(scene, new Set(ends.map((end) => scene.groupOf(end))));
  return clean;
}
