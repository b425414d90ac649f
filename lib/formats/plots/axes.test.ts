import { expect, test } from 'vitest';
import { axisOver, linearAxis, roundStep } from './axes';

test('a step is 1, 2 or 5 times a power of ten', () => {
  expect([1, 1.1, 3, 7, 150].map(roundStep)).toEqual([1, 2, 5, 10, 200]);
});

test('an axis round some values starts and ends on a tick', () => {
  const { place, ticks } = linearAxis([0.3, NaN, 9.1], 'V');
  expect(ticks.map(({ text }) => text)).toEqual(['0 V', '2 V', '4 V', '6 V', '8 V', '10 V']);
  expect([0, 5, 10].map(place)).toEqual([0, 0.5, 1]);
});

test('an axis over a range keeps its ends, and has the round values between them', () => {
  const { place, ticks } = axisOver({ from: -1, to: 7 }, 4);
  expect(ticks.map(({ text }) => text)).toEqual(['0', '2', '4', '6']);
  expect([-1, 7].map(place)).toEqual([0, 1]);
});
