import { expect, test } from 'vitest';
import { ticksOf } from '@/lib/formats/plots/axes';
import { fitted, formatFinely, zoomed } from './time-axis';

test('a view stays inside the run and keeps its length', () => {
  expect(fitted({ from: -1, to: 1 }, 8)).toEqual({ from: 0, to: 2 });
  expect(fitted({ from: 7, to: 9 }, 8)).toEqual({ from: 6, to: 8 });
  expect(fitted({ from: -1, to: 9 }, 8)).toBeUndefined();
});

test('zooming keeps the time under the pointer in place', () => {
  expect(zoomed({ from: 0, to: 8 }, 0.5, 2)).toEqual({ from: 1, to: 5 });
});

test('ticks a nanosecond apart, late in a run, read differently', () => {
  const ticks = ticksOf({ from: 0.25, to: 0.25000001 }, 2);
  expect(ticks.map(({ value, step }) => formatFinely(value, 's', step))).toEqual([
    '250 ms',
    '250.000005 ms',
    '250.00001 ms',
  ]);
});
