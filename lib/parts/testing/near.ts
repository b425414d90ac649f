import { expect } from 'vitest';

/** Within a fraction of the expected value. */
export function expectNear(actual: number | null | undefined, expected: number, fraction = 1e-3) {
  const error = Math.abs((actual ?? NaN) / expected - 1);
  expect(error, `${actual} against ${expected}`).toBeLessThan(fraction);
}
