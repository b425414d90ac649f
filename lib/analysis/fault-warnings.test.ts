import { expect, test } from 'vitest';
import type { Diagnostic } from '../netlist';
import { wired } from '../netlist/testing/wired';
import { runProject } from './run';

const warningsOf = (lines: string, stop: number, ...faults: string[]): readonly Diagnostic[] =>
  runProject(wired(lines.replaceAll(';', '\n')), { stop, faults }).diagnostics;

const FILTER = `V1 dc-source in GND 12; L1 inductor in out 10u resistance=0.19
  C1 capacitor out GND 10u; R1 resistor out GND 6`;

test('a fault that shorts a supply is named, with the current of Ohm’s law', () => {
  // The short itself has 10 mΩ, so 12 V meet 0.2 Ω.
  expect(warningsOf(FILTER, 4e-3, 'C1:short@2m')).toMatchObject([
    {
      code: 'shorted-supply',
      refs: ['V1'],
      message: 'With C1:short@2m, V1 is shorted: it gives 60 A, and nothing stops it.',
    },
  ]);
  expect(warningsOf(FILTER, 4e-3, 'C1:short')).toMatchObject([{ code: 'shorted-supply' }]);
});

test('a short that has passed, and a heavy load that was there before, are not', () => {
  expect(warningsOf(FILTER, 4e-3, 'C1:short@1m..2m')).toEqual([]);
  const heavy = `${FILTER}; R2 resistor in GND 0.4`;
  expect(warningsOf(heavy, 4e-3, 'C1:open@2m')).toEqual([]);
});

test('a short across the mains is read over a whole period', () => {
  const lines = 'V1 mains l GND 230 resistance=2.29; C1 capacitor l GND 100n';
  expect(warningsOf(lines, 0.1, 'C1:short@50m')[0].message).toContain('it gives 100 A');
});

test('the kick of a winding whose diode opens is put down to that fault', () => {
  const lines = `V1 dc-source in GND 12; V2 pwm-source g GND duty=0.5 frequency=100k high=10
    Q1 mosfet g d GND; T1 transformer in d s GND; D1 diode s out
    C1 capacitor out GND 10u; R1 resistor out GND 5`;
  const kicks = warningsOf(lines, 1e-3, 'D1:open@507u').filter(
    ({ code }) => code === 'inductive-kick',
  );
  expect(kicks).toMatchObject([{ message: expect.stringMatching(/^The fault D1:open@507u cuts/) }]);
});
