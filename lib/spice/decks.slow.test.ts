import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { measureResults } from '.';
import { simulate } from '../solver';
import { decodeText } from '../text/decode';
import { deckFrom, expectClose, runDeck } from './testing/run';

type Expected = { error: string[] } | Record<string, { value: number; rel: number; abs?: number }>;

describe.each([
  ['testing/traps', 'the default engine'],
  ['testing/converters', 'the default engine'],
  ['testing/converters', 'newton'],
  ['../../bench/decks', 'the default engine'],
])('%s on %s', (folder, choice) => {
  const engine = choice === 'newton' ? choice : undefined;
  const read = (name: string) => decodeText(readFileSync(join(import.meta.dirname, folder, name)));
  const cases: Record<string, Expected> = JSON.parse(read('expected.json'));

  test.each(Object.entries(cases))('%s', (name, expected) => {
    if (Array.isArray(expected.error)) {
      expect(() => runDeck(read(name))).toThrow(new RegExp(expected.error.join('|'), 'i'));
      return;
    }
    const { circuit, run, measures } = deckFrom(read(name));
    const simulation = simulate(circuit, { ...run!, engine });
    const results = measureResults(measures, simulation.measurements());
    for (const [key, { value, rel, abs }] of Object.entries(expected)) {
      expectClose(results, { [key]: value }, rel, abs);
    }
    expect(simulation.audit().energyError).toBeLessThan(0.005);
  });
});
