import { FIRST_PIN, type Pins, type Sheet } from '../../layout/sheet';
import type { Part, Position } from '../../schematic/document';

/** The stored values of one part. */
export type PartValues = Part['values'];

export interface FrontEndValues {
  readonly mains: PartValues;
  readonly bridge: PartValues;
  readonly bulkCapacitor: PartValues;
  readonly clampResistor: PartValues;
  readonly clampCapacitor: PartValues;
  readonly clampDiode: PartValues;
}

/** What every supply has on its LED winding. */
export interface LedRailValues {
  readonly yCapacitor: PartValues;
  readonly ledRectifier: PartValues;
  readonly ledCapacitor: PartValues;
  readonly ledDivider: PartValues;
}

export interface FrontEnd {
  /** A free point on the bulk rail, from which a controller's supply can go straight down. */
  readonly bulk: Position;
  /** The foot of the drain net, from which a wire can go on down to the switch. */
  readonly drain: Position;
}

/** Places T1 with a primary and two secondaries. */
export const placeTransformer = (sheet: Sheet, values: PartValues): Pins =>
  sheet.place(
    'transformer',
    'T1',
    { x: 430, y: 120 },
    { values: { ...values, windings: 3, spacing: 8 }, label: 'top', nudge: { y: -4 } },
  );

/**
 * Draws V1, BR1, C1 and the clamp (R10, C2, D1) to the left of a transformer, and wires its
 * primary. They take 390 units across, and from 100 above the pin 1A to 20 below the pin 1B.
 */
export function drawFrontEnd(sheet: Sheet, transformer: Pins, values: FrontEndValues): FrontEnd {
  const [start, finish] = [transformer('1A'), transformer('1B')];
  const rail = start.y - 60;
  const at = (left: number, down: number): Position => ({ x: start.x - left, y: rail + down });

  const mains = sheet.place('mains', 'V1', at(370, 0), {
    values: values.mains,
    label: 'bottom',
    nudge: { y: 30 },
  });
  const bridge = sheet.place('bridge', 'BR1', at(290, 0), {
    values: values.bridge,
    label: 'right',
    nudge: { x: -4, y: -26 },
  });
  sheet.wire(mains('L'), { y: rail - 40 }, { x: bridge('AC1').x }, bridge('AC1'));
  sheet.wire(mains('N'), { y: rail + 40 }, { x: bridge('AC2').x }, bridge('AC2'));
  sheet.primaryGround(sheet.wire(bridge('-'), at(330, 0), at(330, 10)));

  sheet.wire(bridge('+'), at(10, 0), { y: start.y }, start);
  sheet.flag(at(180, 0), 'VBULK');
  sheet.primaryGround(sheet.hang('capacitor', 'C1', at(240, 0), values.bulkCapacitor));

  const resistor = sheet.hang('resistor', 'R10', at(130, 0), values.clampResistor);
  const capacitor = sheet.hang('capacitor', 'C2', at(70, 0), values.clampCapacitor);
  const diode = sheet.place('diode', 'D1', at(70, 90), {
    values: values.clampDiode,
    turns: FIRST_PIN.bottom,
    label: 'left',
  });
  sheet.wire(capacitor, diode('K'));
  sheet.wire(resistor, { y: rail + 60 }, { x: diode('K').x });

  const drain = sheet.wire(finish, { x: start.x - 10 }, { y: finish.y + 20 });
  sheet.wire(diode('A'), { y: drain.y }, drain);
  return { bulk: at(180, 0), drain };
}
