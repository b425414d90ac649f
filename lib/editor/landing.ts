import { addWire, tap, thingsAt, wireAlong } from '../layout/junctions';
import type { Position, WireEnd } from '../schematic/document';
import { wireCounts } from '../schematic/drawing';
import { endKey, endPosition, placedPins } from '../schematic/geometry';
import type { Sheet } from './redraw';

export interface Movers {
  readonly parts: ReadonlySet<string>;
  readonly junctions: ReadonlySet<string>;
}

export const isMoving = (movers: Movers, end: WireEnd): boolean =>
  'part' in end ? movers.parts.has(end.part) : movers.junctions.has(end.junction);

/** The most loose pins that one drop may join to the middle of wires. More is a chip that strayed. */
const MOST_TAPS = 2;

/**
 * Joins the loose pins and open wire ends of what was dropped to whatever they landed on. A two-pin
 * part that lands along a wire goes in series.
 */
export function joinLanded(sheet: Sheet, movers: Movers): void {
  const counts = wireCounts(sheet.wires);
  const isOpen = (end: WireEnd): boolean =>
    'junction' in end
      ? counts.get(endKey(end)) === 1
      : !counts.has(endKey(end)) && !sheet.parts[end.part].noConnect?.includes(end.pin);
  const loose = [
    ...[...movers.parts].flatMap((part) =>
      placedPins(sheet.catalogue, sheet.parts[part]).map(({ name }) => ({ part, pin: name })),
    ),
    ...[...movers.junctions].map((junction) => ({ junction })),
  ].filter(isOpen);

  const landed = new Set(loose.map(endKey));
  const stays = (end: WireEnd): boolean => !isMoving(movers, end);
  const accepts = (end: WireEnd): boolean =>
    stays(end) && !('part' in end && sheet.parts[end.part].noConnect?.includes(end.pin));
  // The halves of a wire that one pin has cut are there for the next pin to land on.
  const isStill = (id: string): boolean =>
    [sheet.wires[id].from, sheet.wires[id].to].every((end) => stays(end) || taps.has(endKey(end)));
  const taps = new Set<string>();
  const under = (end: WireEnd) => thingsAt(sheet, endPosition(sheet, end));

  const onWires: WireEnd[] = [];
  for (const end of loose) {
    const { ends, wires } = under(end);
    const other = ends.find(accepts);
    if (other) addWire(sheet, wireAlong(other, end));
    else if (wires.some(isStill)) onWires.push(end);
    else landed.delete(endKey(end));
  }
  if (onWires.length <= MOST_TAPS) {
    for (const end of onWires) {
      for (const id of under(end).wires.filter(isStill)) tap(sheet, id, end);
      taps.add(endKey(end));
    }
  }
  if (movers.parts.size === 1 && loose.length === 2 && landed.size === 2) {
    const [a, b] = loose.map((end) => endPosition(sheet, end));
    removeStraightWire(sheet, a, b, isStill);
  }
}

function removeStraightWire(
  sheet: Sheet,
  a: Position,
  b: Position,
  may: (id: string) => boolean,
): void {
  for (const [id, { from, to, corners }] of Object.entries(sheet.wires)) {
    const ends = [from, to].map((end) => endPosition(sheet, end));
    const spans = [a, b].every(({ x, y }) => ends.some((end) => end.x === x && end.y === y));
    if (spans && corners.length === 0 && may(id)) delete sheet.wires[id];
  }
}
