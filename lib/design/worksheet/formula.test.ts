import { expect, test } from 'vitest';
import { evaluate, substitute } from './formula';

const lookup = (symbol: string) => ({ a: 3, b2: 4, µ0: 2 })[symbol]!;

test.each([
  ['10 − 4 − 3 + 12 / 3 / 2 × 5', 13],
  ['√(a² + b2²)', 5],
  ['√4 × a', 6],
  ['(a + 1)² / µ0', 8],
  ['max(1, min(a, b2), 2)', 3],
  ['80 kΩ × 200 mA / 1 MΩ', 0.016],
  ['2 ms × 65 kHz', 130],
  ['100 µF × 5 V', 5e-4],
  ['asin(1) / π', 0.5],
])('%s is %d', (formula, value) => {
  expect(evaluate(formula, lookup)).toBeCloseTo(value, 12);
});

test.each(['(a + 1', 'a b2', 'a +'])('"%s" is no formula', (formula) => {
  expect(() => evaluate(formula, lookup)).toThrow();
});

test('numbers take the places of symbols, but not of units or functions', () => {
  expect(substitute('max(a², 60 V) × b2', (symbol) => `${lookup(symbol)} A`)).toBe(
    'max((3 A)², 60 V) × 4 A',
  );
});
