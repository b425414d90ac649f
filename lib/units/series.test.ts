import { expect, test } from 'vitest';
import { preferredValue } from '.';

// The expected values are from the tables of IEC 60063.
test.each([
  [88_000, 'E96', 88_700],
  [200_000, 'E96', 200_000],
  [160_000, 'E96', 162_000],
  [31_400, 'E96', 31_600],
  [0.0663, 'E96', 0.0665],
  [990, 'E96', 1000],
  [9.7, 'E96', 9.76],
  [5_000, 'E48', 5_110],
  [2_900, 'E24', 3_000],
  [4e-9, 'E12', 3.9e-9],
  [4e-6, 'E6', 4.7e-6],
] as const)('the nearest to %d in %s is %d', (value, series, preferred) => {
  expect(preferredValue(value, series)).toBe(preferred);
});

test('rounds up and down, across decades too, and leaves a preferred value alone', () => {
  expect(preferredValue(8.3, 'E12', 'up')).toBe(10);
  expect(preferredValue(0.99, 'E12', 'down')).toBe(0.82);
  expect(preferredValue(0.1 + 0.2, 'E24', 'up')).toBe(0.3);
});
