import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readProject } from '../schematic/file';
import { runNgspice } from '../spice/testing/ngspice';
import { expectClose } from '../spice/testing/run';
import { deckOf, runProject } from '.';

const run = (name: string): ReturnType<typeof runProject> =>
  runProject(
    readProject(readFileSync(new URL(`testing/${name}.backlit.json`, import.meta.url), 'utf8')),
  );

/** A MOSFET with no rating breaks down 10 % above 1500 V. */
const AVALANCHE_VOLTS = 1650;

/** Each cycle gives the 50 Ω and the diode's 0.8 V all that 3 µs at 100 V store in 600 µH. */
function flybackVolts(): number {
  const peak = (100 * 3e-6) / (600e-6 + 9e-6);
  const watts = 0.5 * 600e-6 * peak ** 2 * 100e3;
  return Math.sqrt(0.4 ** 2 + watts * 50) - 0.4;
}

test.each([
  ['plain-flyback', flybackVolts()],
  ['plain-boost', 12 / (1 - 0.5) - 0.8],
])('%s has the output of its closed form, and names the switch that breaks down', (name, vo) => {
  const { results, diagnostics } = run(name);
  expectClose(results!.measurements, { vo, vd: AVALANCHE_VOLTS }, 0.005);
  expect(diagnostics).toMatchObject([{ code: 'avalanche', refs: ['Q1'] }]);
  expect(results!.audit.energyError).toBeLessThan(0.005);
});

test.each(['plain-flyback', 'plain-boost'])('%s, exported, agrees with ngspice', (name) => {
  const { job, results } = run(name);
  const { vo } = runNgspice(deckOf(job!, name, new Map()));
  expectClose(results!.measurements, { vo }, 0.005);
});
