import { Sheet } from '../../layout/sheet';
import type { Schematic } from '../../schematic/document';

/**
 * 10 V feeds OUT through the 1 kΩ of R1 and the loop probe LP1, and R2 (4 kΩ) and C1 (1 µF) load it.
 * The loop gain at a probe between two impedances is their ratio: T(s) = R1 (1 / R2 + s C1).
 */
export function divided(rest: Partial<Schematic> = {}): Schematic {
  const sheet = new Sheet();
  const resistor = { values: { resistance: 1e3 }, turns: 3 } as const;
  const upper = sheet.place('resistor', 'R1', { x: 80, y: 0 }, resistor);
  const probe = sheet.place('loop-probe', 'LP1', { x: 180, y: 0 }, { turns: 1 });
  sheet.ground(sheet.hang('dc-source', 'V1', { x: 0, y: 0 }, { voltage: 10 }));
  sheet.ground(sheet.hang('resistor', 'R2', { x: 280, y: 0 }, { resistance: 4e3 }));
  sheet.ground(sheet.hang('capacitor', 'C1', { x: 360, y: 0 }, { capacitance: 1e-6 }));
  sheet.wire({ x: 0, y: 0 }, upper('1'));
  sheet.wire(upper('2'), probe('-'));
  sheet.wire(probe('+'), { x: 360 });
  sheet.flag({ x: 240, y: 0 }, 'OUT');
  const settings = { stop: 0.03, mode: 'switching', ambient: 25 } as const;
  return sheet.finish({ settings, measurements: ['out avg v(OUT) from=25m'], ...rest });
}
