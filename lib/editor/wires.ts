import { makesFalseContact, partsCutBy } from '../layout/contacts';
import { addJunction, addWire, tap, thingsAt, wireAlong } from '../layout/junctions';
import { mendWiring } from '../layout/mend';
import { Scene } from '../layout/scene';
import { GRID } from '../parts/kit/symbol';
import { cachedForPart } from '../schematic/cached';
import type { Position, Schematic, WireEnd } from '../schematic/document';
import { wireCounts } from '../schematic/drawing';
import { endKey, placedPins, wireLine } from '../schematic/geometry';
import type { PinRef } from '../schematic/nets';
import { samePoint, shifted, snap } from '../schematic/plane';
import { putPart, redraw, sheetFrom, type Redraw, type Sheet } from './redraw';

function flagPin(sheet: Sheet, { part, pin }: PinRef, flagged: boolean): void {
  const others = (sheet.parts[part].noConnect ?? []).filter((name) => name !== pin);
  const noConnect = flagged ? [...others, pin] : others;
  putPart(sheet, part, {
    ...sheet.parts[part],
    noConnect: noConnect.length > 0 ? noConnect : undefined,
  });
}

/** An end that is joined to all that lies at a point. */
function endAt(sheet: Sheet, point: Position): WireEnd {
  const { ends, wires } = thingsAt(sheet, point);
  const [end = addJunction(sheet, point), ...others] = ends;
  for (const other of others) addWire(sheet, wireAlong(end, other));
  for (const id of wires) tap(sheet, id, end);
  for (const pin of ends) {
    if ('part' in pin && sheet.parts[pin.part].noConnect) flagPin(sheet, pin, false);
  }
  return end;
}

/** Routes a wire from each stop to the next. It joins whatever lies at a stop, and nothing else. */
export const drawWire = (stops: readonly Position[]): Redraw =>
  redraw((before) => {
    const distinct = stops.filter(
      (stop, index) => index === 0 || !samePoint(stop, stops[index - 1]),
    );
    if (distinct.length < 2) return undefined;
    const sheet = sheetFrom(before);
    const ends = distinct.map((stop) => endAt(sheet, stop));
    ends.slice(1).forEach((end, index) => addWire(sheet, wireAlong(ends[index], end)));
    return mendWiring(before, sheet) ? sheet : undefined;
  });

/** How many grid steps a dragged segment falls back to find a place where it touches nothing. */
const FALLBACK_STEPS = 12;

/** Slides one segment of a wire across its own direction. */
export const dragSegment = (id: string, segment: number, by: Position): Redraw =>
  redraw((before) => {
    const wire = before.wires[id];
    const { points } = wireLine(before, wire);
    const [a, b] = [points[segment], points[segment + 1]];
    if (!b) return undefined;
    const level = a.y === b.y;
    const wanted = snap(level ? by.y : by.x);
    const sheet = sheetFrom(before);
    const scene = new Scene(sheet);
    for (let back = 0; back < FALLBACK_STEPS && back * GRID < Math.abs(wanted); back++) {
      const gap = wanted - Math.sign(wanted) * back * GRID;
      const slid = [a, b].map((end) => shifted(end, level ? { x: 0, y: gap } : { x: gap, y: 0 }));
      sheet.wires[id] = wireAlong(wire.from, wire.to, points.toSpliced(segment + 1, 0, ...slid));
      scene.lay(id);
      const line = scene.lineOf(id);
      if (!line || makesFalseContact(scene, line) || partsCutBy(scene, line).length > 0) continue;
      return mendWiring(before, sheet) ? sheet : undefined;
    }
    return undefined;
  });

export interface UnwiredPin extends PinRef, Position {
  /** True if it has a no-connect flag. */
  readonly flagged: boolean;
}

const pinKeys = cachedForPart(() => new Map<string, string[]>());

/** The pins that have no wire. */
export function unwiredPins({ catalogue, parts, wires }: Schematic): UnwiredPin[] {
  const counts = wireCounts(wires);
  const unwired: UnwiredPin[] = [];
  for (const part in parts) {
    const pins = placedPins(catalogue, parts[part]);
    // Making the keys anew at each frame of a drag would cost more than all the rest.
    const known = pinKeys(catalogue, parts[part]);
    const keys = known.get(part) ?? pins.map(({ name }) => endKey({ part, pin: name }));
    known.set(part, keys);
    pins.forEach(({ name, x, y }, index) => {
      if (counts.has(keys[index])) return;
      unwired.push({
        part,
        pin: name,
        x,
        y,
        flagged: parts[part].noConnect?.includes(name) ?? false,
      });
    });
  }
  return unwired;
}

/** Puts a no-connect flag on a pin that has no wire, or takes it off. */
export const toggleNoConnect = (pin: PinRef): Redraw =>
  redraw((before) => {
    const flagged = before.parts[pin.part].noConnect?.includes(pin.pin);
    if (!flagged && wireCounts(before.wires).has(endKey(pin))) return undefined;
    const sheet = sheetFrom(before);
    flagPin(sheet, pin, !flagged);
    return sheet;
  });
