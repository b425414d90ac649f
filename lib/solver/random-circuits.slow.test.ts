import fc from 'fast-check';
import { describe, test } from 'vitest';
import { runNgspice } from '../spice/testing/ngspice';
import type { EngineName } from './run';
import { deckOf, randomCircuit, solveDeck, type Family } from './testing/random-decks';
import { expectNear } from './testing/runs';

const settings = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 12),
  endOnFailure: true,
};
const TIGHT = '.options reltol=1e-5 method=gear\n.tran 5n 200u 0 10n';

type Results = Record<string, number | null>;

/** Each measurement within a share of its node's RMS voltage, and a tenth of that of the largest. */
function expectSame(actual: Results, expected: Results, share: number): void {
  const names = Object.keys(actual);
  const rmsOf = (name: string): number => Number(expected[name.replace(/\D+/, 'rms')]);
  const largest = Math.max(...names.map(rmsOf));
  const errors = names.map(
    (name) =>
      ((actual[name] ?? NaN) - Number(expected[name])) / (rmsOf(name) + largest / 10 + 1e-6),
  );
  expectNear(
    errors,
    names.map(() => 0),
    0,
    share,
  );
}

// The piecewise engine fits each diode with a few straight lines.
describe.each<[Family, Partial<Record<EngineName, number>>]>([
  ['linear', { newton: 1e-3, piecewise: 1e-3 }],
  ['diode', { newton: 2e-3, piecewise: 2e-2 }],
  ['switched', { newton: 2e-3, piecewise: 2e-2 }],
  ['transistor', { newton: 2e-3 }],
])('random %s circuits', (family, tolerances) => {
  const engines = Object.entries(tolerances) as [EngineName, number][];

  test('agree with ngspice', () => {
    const property = fc.property(randomCircuit(family), (lines) => {
      const expected = runNgspice(deckOf(lines, TIGHT));
      for (const [engine, share] of engines) {
        expectSame(solveDeck(deckOf(lines), engine), expected, share);
      }
    });
    fc.assert(property, settings);
  });

  test.each(engines)('on %s heed neither the order of parts nor the names of nets', (engine) => {
    const shuffled = randomCircuit(family).chain((lines) =>
      fc.tuple(fc.constant(lines), fc.shuffledSubarray(lines, { minLength: lines.length })),
    );
    const property = fc.property(shuffled, ([lines, others]) => {
      const renamed = deckOf(others).replace(/\bn(\d)\b/g, (_, k) => `a${9 - k}`);
      expectSame(solveDeck(renamed, engine), solveDeck(deckOf(lines), engine), 1e-4);
    });
    fc.assert(property, settings);
  });
});
