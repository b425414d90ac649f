import { Sheet } from '../../lib/layout/sheet';
import type { Schematic } from '../../lib/schematic/document';

export const TAU = 1e-3;

/** The voltage on C1 of `charger`. */
export const charged = (time: number, volts = 10): number => volts * (1 - Math.exp(-time / TAU));

/** On the wires of the nets of `charger`. */
export const ON = { IN: { x: 60, y: 0 }, OUT: { x: 260, y: 0 }, PULSE: { x: 470, y: 0 } };

/**
 * For 10 ms, V1 (10 V) charges C1 through R1 and feeds the 0.5 A load I1.
 * Apart from them, V2 puts 4 V on the 100 Ω of R2 for the first quarter of every 100 µs.
 */
export function charger(rest: Partial<Schematic> = {}): Schematic {
  const sheet = new Sheet();
  const hang = (type: string, ref: string, x: number, values: Record<string, number>) =>
    sheet.ground(sheet.hang(type, ref, { x, y: 0 }, values));
  hang('dc-source', 'V1', 0, { voltage: 10 });
  hang('load', 'I1', 100, { current: 0.5, voltage: 5 });
  const resistor = sheet.place(
    'resistor',
    'R1',
    { x: 200, y: 0 },
    { values: { resistance: 1e3 }, turns: 3 },
  );
  hang('capacitor', 'C1', 320, { capacitance: 1e-6 });
  sheet.wire({ x: 0, y: 0 }, resistor('1'));
  sheet.wire(resistor('2'), { x: 320 });
  hang('pwm-source', 'V2', 440, { high: 4, frequency: 1e4, duty: 0.25 });
  hang('resistor', 'R2', 560, { resistance: 100 });
  sheet.wire({ x: 440, y: 0 }, { x: 560 });
  sheet.flag({ x: 30, y: 0 }, 'IN');
  sheet.flag({ x: 290, y: 0 }, 'OUT');
  sheet.flag({ x: 500, y: 0 }, 'PULSE');
  return sheet.finish({ title: 'Charger', ...rest });
}
