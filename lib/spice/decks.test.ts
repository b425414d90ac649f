import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { expectClose, runDeck } from './testing/run';

type Expected = { error: string[] } | Record<string, { value: number; rel: number; abs?: number }>;

describe.each(['testing/traps', '../../bench/decks'])('%s', (folder) => {
  const read = (name: string) => readFileSync(join(import.meta.dirname, folder, name));
  const cases: Record<string, Expected> = JSON.parse(read('expected.json').toString());

  test.each(Object.entries(cases))('%s', (name, expected) => {
    if (Array.isArray(expected.error)) {
      expect(() => runDeck(read(name))).toThrow(new RegExp(expected.error.join('|'), 'i'));
      return;
    }
    const results = runDeck(read(name));
    for (const [key, { value, rel, abs }] of Object.entries(expected)) {
      expectClose(results, { [key]: value }, rel, abs);
    }
  });
});
