import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { flawsOf } from '../lib/layout/testing/flaws';
import { writeProject } from '../lib/schematic/file';
import { examples } from '.';
import { sources } from './sources';

test('every example that is drawn is listed', () => {
  expect(examples.map(({ id }) => id).sort()).toEqual(Object.keys(sources).sort());
});

describe.each(examples)('$id', ({ id, open }) => {
  test('its file is what its source draws (npm run examples)', () => {
    const file = readFileSync(new URL(`./${id}.backlit.json`, import.meta.url), 'utf8');
    expect(file).toBe(writeProject(sources[id]()));
  });

  test('no wire runs through a symbol or a text, and nothing overlaps', () => {
    expect(flawsOf(open())).toEqual([]);
  });
});
