import { Sheet } from '../../lib/layout/sheet';
import type { Schematic } from '../../lib/schematic/document';

const ROWS = 7;
const BRANCHES = 35;

/** A circuit that runs, of 504 components and their grounds: rows of LEDs and loads on PWM sources. */
export function largeSheet(): Schematic {
  const sheet = new Sheet();
  for (let row = 0; row < ROWS; row++) {
    const y = 200 * row;
    const values = { high: 12, frequency: 200, duty: 0.7 };
    sheet.ground(sheet.hang('pwm-source', `V${row + 1}`, { x: 0, y }, values));
    sheet.ground(sheet.hang('capacitor', `C${row + 1}`, { x: 80, y }, { esr: 10 }));
    sheet.wire({ x: 0, y }, { x: 80 * (BRANCHES + 1) });
    for (let branch = 0; branch < BRANCHES; branch++) {
      const [x, number] = [80 * (branch + 2), row * BRANCHES + branch + 1];
      const middle = sheet.hang('resistor', `R${number}`, { x, y }, { resistance: 100 + branch });
      if (branch % 5 > 0) {
        sheet.ground(sheet.hang('resistor', `R${number + 1000}`, middle, { resistance: 470 }));
        continue;
      }
      const led = sheet.place(
        'led-string',
        `DS${number}`,
        { x, y: y + 90 },
        { values: { count: 1 } },
      );
      sheet.wire(middle, led('A'));
      sheet.ground(led('K'));
    }
  }
  return sheet.finish({ title: 'Large sheet', probes: ['v(V1.+)', 'i(DS1)'] });
}
