import type { Part, Schematic, Wire } from '@/lib/schematic/document';
import { endKey } from '@/lib/schematic/geometry';

function sameEntries<T>(
  a: Record<string, T>,
  b: Record<string, T>,
  same: (x: T, y: T) => boolean,
): boolean {
  const ids = Object.keys(a);
  return (
    ids.length === Object.keys(b).length &&
    ids.every((id) => Object.hasOwn(b, id) && (a[id] === b[id] || same(a[id], b[id])))
  );
}

const samePart = (a: Part, b: Part): boolean =>
  (['type', 'refs', 'values', 'noConnect'] as const).every((key) => a[key] === b[key]);

const sameWire = (a: Wire, b: Wire): boolean =>
  endKey(a.from) === endKey(b.from) && endKey(a.to) === endKey(b.to);

/** True only if the edit cannot have changed the run. In doubt the worker compares the netlists. */
export const sameCircuit = (a: Schematic, b: Schematic): boolean =>
  (['faults', 'steps', 'measurements', 'settings', 'deck'] as const).every(
    (key) => a[key] === b[key],
  ) &&
  sameEntries(a.parts, b.parts, samePart) &&
  sameEntries(a.wires, b.wires, sameWire);
