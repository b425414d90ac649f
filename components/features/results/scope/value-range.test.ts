import { expect, test } from 'vitest';
import { valueRangeOf, type Extent } from './value-range';

const own = (min: number, max: number, mean: number): Extent => ({
  min,
  max,
  mean,
  isReference: false,
});
const ghost = (min: number, max: number, mean: number): Extent => ({
  ...own(min, max, mean),
  isReference: true,
});

test('the spikes of the run before do not flatten a drain that now has its clamp', () => {
  expect(valueRangeOf([own(0, 60, 12), ghost(0, 1650, 12)]).to).toBeCloseTo(60 * 1.08);
});

test('the run before stays in view if it is not far off, or if its rail has since died', () => {
  expect(valueRangeOf([own(0, 60, 12), ghost(0, 100, 12)]).to).toBeCloseTo(108);
  expect(valueRangeOf([own(0, 0, 0), ghost(0, 20, 12)]).to).toBeCloseTo(21.6);
  expect(valueRangeOf([ghost(0, 1000, 12)]).to).toBeCloseTo(1080);
});
