import { expect, test } from 'vitest';
import { statisticsOf } from './statistics';

test('rounding is no spread, but one part in a million is', () => {
  expect(statisticsOf([0.3, 0.1 + 0.2]).sigma).toBe(0);
  expect(statisticsOf([1 - 1e-6, 1, 1 + 1e-6]).sigma).toBeCloseTo(1e-6, 12);
});
