import { expect, test } from 'vitest';
import { meanSpan, NO_TIMING, settledSpan } from './spans';

const DIMMED_ON_MAINS = { clocks: [5e-3, 1e-5], sines: [0.02], changes: [] };
const near = (from: number, to: number) => ({
  from: expect.closeTo(from, 7),
  to: expect.closeTo(to, 7),
});

function spanAt(time: number, events: number[]) {
  const averaging = { time, window: 5e-4, longestPeriod: 0.3, quick: false };
  const run = { time: 0.3, events: events.map((at) => ({ time: at })) };
  return meanSpan(averaging, DIMMED_ON_MAINS, run);
}

test('a mean never reaches back across an event, and at one it shows what follows', () => {
  expect(spanAt(0.15 + 1e-9, [0.15])).toMatchObject(near(0.15, 0.155));
  expect(spanAt(0.16, [0.15])).toMatchObject(near(0.155, 0.16));
  expect(spanAt(0.18, [0.15])).toMatchObject(near(0.16, 0.18));
});

test('an event in the last period of the dimming counts only with the cursor on it', () => {
  expect(spanAt(0.3, [0.299])).toMatchObject(near(0.28, 0.3));
  expect(spanAt(0.299 + 1e-9, [0.299])).toMatchObject(near(0.299, 0.2995));
});

test('the settled part is the last tenth, in whole periods and clear of the last step', () => {
  expect(settledSpan(NO_TIMING, 0.01)).toEqual(near(0.009, 0.01));
  expect(settledSpan(DIMMED_ON_MAINS, 0.25)).toEqual(near(0.23, 0.25));
  expect(settledSpan({ ...DIMMED_ON_MAINS, sines: [1 / 60] }, 0.2)).toEqual(near(0.15, 0.2));
  expect(settledSpan({ ...DIMMED_ON_MAINS, changes: [0.288] }, 0.3)).toEqual(near(0.295, 0.3));
});
