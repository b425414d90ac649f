import { expect, test } from 'vitest';
import { parseValue } from './parse';
import { doubtAbout } from './plausible';

const doubtOf = (text: string, unit: string) => doubtAbout(parseValue(text, unit).value, unit);

test.each([
  ['104', 'F', [100e-9, 104e-6]],
  ['470', 'F', [470e-6, 470e-9]],
  ['2.2MF', 'F', [2.2e-6, 2.2e-3]],
  ['80MA', 'A', [0.08]],
  ['-80', 'A', [-0.08]],
  ['600', 'H', [600e-6, 0.6]],
  ['10Ms', 's', [0.01]],
  ['1mHz', 'Hz', [1e6]],
  ['1f', 'H', []],
])('%s for a value in %s may mean %j', (text, unit, meant) => {
  expect(doubtOf(text, unit)?.meant).toEqual(meant);
});

test.each([
  ['10000u', 'F'],
  ['1p', 'F'],
  ['20', 'A'],
  ['0', 'Hz'],
  ['10M', 'Ω'],
  ['10m', 'Ω'],
  ['5k', 'V'],
])('%s for a value in %s is not doubted', (text, unit) => {
  expect(doubtOf(text, unit)).toBeUndefined();
});
