import { addJunction, wireAlong } from '../layout/junctions';
import { mendWiring } from '../layout/mend';
import type { Schematic, WireEnd } from '../schematic/document';
import { wireCounts } from '../schematic/drawing';
import { endKey, endPosition, wireLine } from '../schematic/geometry';
import type { PinRef } from '../schematic/nets';
import type { Command } from './history';
import { forgetMentions } from './mentions';
import { redraw, sheetFrom, type Sheet } from './redraw';
import type { Selection } from './selection';

function dropBareJunctions(sheet: Sheet): void {
  const counts = wireCounts(sheet.wires);
  for (const junction of Object.keys(sheet.junctions)) {
    if (!counts.has(endKey({ junction }))) delete sheet.junctions[junction];
  }
}

/** Takes the wires off pins that are going. Wires that met at such a pin stay joined. */
export function unhookPins(before: Schematic, sheet: Sheet, going: (pin: PinRef) => boolean): void {
  const isGoing = (end: WireEnd): boolean => 'part' in end && going(end);
  for (let again = true; again;) {
    again = false;
    const counts = wireCounts(sheet.wires);
    for (const [id, { from, to }] of Object.entries(sheet.wires)) {
      if (![from, to].some((end) => isGoing(end) && counts.get(endKey(end)) === 1)) continue;
      delete sheet.wires[id];
      again = true;
    }
  }
  const standIns = new Map<string, WireEnd>();
  const replace = (end: WireEnd): WireEnd => {
    if (!isGoing(end)) return end;
    if (!standIns.has(endKey(end)))
      standIns.set(endKey(end), addJunction(sheet, endPosition(before, end)));
    return standIns.get(endKey(end)) as WireEnd;
  };
  for (const [id, wire] of Object.entries(sheet.wires)) {
    if (!isGoing(wire.from) && !isGoing(wire.to)) continue;
    sheet.wires[id] = wireAlong(
      replace(wire.from),
      replace(wire.to),
      wireLine(before, wire).points,
    );
  }
  dropBareJunctions(sheet);
}

/** A junction goes with all its wires; a part with its faults, steps and probes. */
export const remove =
  (selection: Selection): Command =>
  (draft) => {
    const refs = selection.parts.flatMap((id) => [...draft.parts[id].refs]);
    redraw((before) => {
      const sheet = sheetFrom(before);
      const [parts, junctions] = [new Set(selection.parts), new Set(selection.junctions)];
      // A junction that a selection box caught along with some of its wires keeps the others.
      for (const id of selection.wires) {
        const { from, to } = before.wires[id];
        for (const end of [from, to]) if ('junction' in end) junctions.delete(end.junction);
        delete sheet.wires[id];
      }
      for (const [id, { from, to }] of Object.entries(sheet.wires)) {
        if ([from, to].some((end) => 'junction' in end && junctions.has(end.junction)))
          delete sheet.wires[id];
      }
      unhookPins(before, sheet, ({ part }) => parts.has(part));
      for (const id of parts) delete sheet.parts[id];
      for (const id of selection.notes) delete sheet.notes[id];
      if (selection.titleBlock) delete sheet.titleBlock;
      mendWiring(before, sheet);
      return sheet;
    })(draft);
    forgetMentions(draft, refs);
  };
