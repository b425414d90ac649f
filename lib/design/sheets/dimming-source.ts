import type { Sheet } from '../../layout/sheet';
import type { Position } from '../../schematic/document';
import type { PartValues } from './front-end';

/** A logic output's resistance. An ideal source would hold its level even on a grounded pin. */
const DRIVER_OHMS = 100;

/** The signal of the display's scaler, hung from a point. */
export function drawDimmingSource(
  sheet: Sheet,
  [type, ref]: readonly [string, string],
  from: Position,
  values: PartValues,
): void {
  sheet.ground(sheet.hang(type, ref, from, { resistance: DRIVER_OHMS, ...values }));
}
