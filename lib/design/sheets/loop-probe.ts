import { FIRST_PIN, type Sheet } from '../../layout/sheet';
import type { Position } from '../../schematic/document';

/** A level wire with LP1 in it at `x`. The loop's signal travels from `from` to `to`. */
export function drawLoopProbe(
  sheet: Sheet,
  { from, to, x }: { from: Position; to: Position; x: number },
  amplitude: number,
): void {
  const probe = sheet.place(
    'loop-probe',
    'LP1',
    { x, y: from.y },
    { values: { amplitude }, turns: FIRST_PIN[to.x < from.x ? 'left' : 'right'], label: 'top' },
  );
  sheet.wire(from, probe('-'));
  sheet.wire(probe('+'), to);
}
