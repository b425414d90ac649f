import { expect, test } from 'vitest';
import { captureCurve, resample, statisticsOf, valueAt } from './resample';

const channel = (times: number[], values: number[]) => ({
  name: 'CH1',
  unit: 'V',
  times: Float64Array.from(times),
  values: Float64Array.from(values),
});
const whole = { from: 0, to: 2, buckets: 200 };
const triangle = captureCurve(channel([0, 1, 2], [0, 3, 0]), 0, 1, whole);

test('a triangle has a mean of half its peak, and an RMS of its peak over √3', () => {
  const { mean, rms, min, max } = statisticsOf(triangle, whole)!;
  expect([mean, rms, min, max]).toEqual([1.5, Math.sqrt(3), 0, 3].map((n) => expect.closeTo(n, 9)));
});

test('statistics cover the view alone', () => {
  const { mean, min, max } = statisticsOf(triangle, { from: 0.3, to: 0.7 })!;
  expect([mean, min, max]).toEqual([1.5, 0.9, 2.1].map((n) => expect.closeTo(n, 9)));
  expect(statisticsOf(triangle, { from: 2.5, to: 3 })).toBeUndefined();
});

test('a spike survives fewer slices', () => {
  const spike = captureCurve(channel([0, 1.1, 1.1001, 1.1002, 2], [0, 0, 500, 0, 0]), 0, 1, whole);
  expect([...resample([spike], { ...whole, buckets: 4 }).max]).toEqual([
    0,
    0,
    expect.closeTo(500),
    0,
  ]);
});

test('the overview stands in for detail that has not come yet, and nothing for the future', () => {
  const flat = (level: number) => captureCurve(channel([0, 2], [level, level]), 0, 1, whole);
  const sources = [
    { ...flat(1), filled: 50 },
    { ...flat(2), filled: 150 },
  ];
  const { mean } = resample(sources, { ...whole, buckets: 4 });
  expect([...mean]).toEqual([expect.closeTo(1), expect.closeTo(2), expect.closeTo(2), NaN]);
  expect(valueAt(sources[0], 1)).toBeUndefined();
});

test('a capture moves in time and scales', () => {
  const moved = captureCurve(channel([-0.5, 0.5], [0, 1]), 1, 10, whole);
  expect(valueAt(moved, 1.005)).toBeCloseTo(5.05);
  expect(valueAt(moved, 0.2)).toBeUndefined();
});

test('no line is drawn across a sample that was over the range', () => {
  const curve = captureCurve(channel([0, 0.5, 1, 1.5, 2], [1, 1, NaN, 3, 3]), 0, 1, whole);
  expect([0.25, 0.75, 1.25, 1.75].map((time) => valueAt(curve, time))).toEqual([
    expect.closeTo(1, 9),
    undefined,
    undefined,
    expect.closeTo(3, 9),
  ]);
});

test('the extremes of a slice count over that slice, however far the view is zoomed in', () => {
  const envelope = { min: Float64Array.of(4, 1, 4), max: Float64Array.of(6, 9, 6) };
  const curve = captureCurve({ ...channel([0, 1, 2], [5, 5, 5]), envelope }, 0, -2, whole);
  expect(statisticsOf(curve, { from: 0, to: 0.5 })).toMatchObject({ min: -12, max: -8 });
  expect(statisticsOf(curve, { from: 0.6, to: 0.7 })).toMatchObject({ min: -18, max: -2 });
});
