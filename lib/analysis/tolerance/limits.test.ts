import { expect, test } from 'vitest';
import { toleranceSummary } from '../../formats/sign-off/tolerance';
import { wired } from '../../netlist/testing/wired';
import { inlineRunner } from '../batch';
import { runTolerance } from '.';

/** 6.5 V on 100 Ω ± 1 % gives 64.4 to 65.7 mA. */
const tolerance = (given: string[], limits?: Record<string, string>) =>
  runTolerance(
    wired('V1 dc-source in GND 6.5\nR1 resistor in GND 100 tolerance=1', {
      measurements: ['load find i(R1) at=1u', 'twice param load*2'],
      limits,
    }),
    { runs: 4, limits: given },
    inlineRunner,
  );

test.each([
  ['load=64mA..66mA', 1],
  ['load=66 mA..', 0],
  ['twice=128mA..132mA', 1],
])('the limit %s gives a yield of %d', async (limit, share) => {
  expect((await tolerance([limit])).yield).toBe(share);
});

test('a unit that does not fit is refused, with the name of the measurement', async () => {
  await expect(tolerance(['load=64mV..66mV'])).rejects.toThrow(
    'Limits of load: "64mV" is not a value in A',
  );
});

test("the project's limits hold unless others are given, and a bad one is told of", async () => {
  expect((await tolerance([], { load: '66mA..' })).yield).toBe(0);
  expect((await tolerance(['load=..66mA'], { load: '66mA..' })).yield).toBe(1);
  const report = await tolerance([], { load: '5V..' });
  expect(report.diagnostics).toMatchObject([{ code: 'bad-limit' }]);
  expect(toleranceSummary(report)).toBe(
    '4 runs (seed 1, uniform). No limits were set, so there is no yield. No false trips.',
  );
});
