import { expect, test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { piecewiseSource } from '.';
import { readPoints } from './points';

test.each([
  ['no', 2],
  ['yes', 2.5],
])('it runs through its points; with repeat "%s" it is then at %d V', (repeat, later) => {
  const values = { points: '0 0, 1m 5, 1m 2, 2m 2', repeat };
  const bench = new Bench(piecewiseSource, { values, pins: { '-': 'GND' } }).resistor(
    '+',
    'GND',
    1,
  );
  const run = bench.run(3e-3);
  [2.5, 2, later].forEach((volts, ms) =>
    expectNear(run.at(bench.v('+'), (ms + 0.5) * 1e-3), volts),
  );
});

test.each(['0 0 10m 3.3', '(0, 0) (10 ms, 3.3 V)', '0s 0V; 0.01 3V3'])('reads "%s"', (text) => {
  expect(readPoints(text)).toEqual({
    ok: true,
    value: [
      [0, 0],
      [0.01, 3.3],
    ],
  });
});

test.each(['', '0 0, 1m', '2m 0, 1m 5', '-1 0', '0 high', '0 1,5 1m 2,5'])(
  'refuses "%s"',
  (text) => {
    expect(readPoints(text)).toEqual({ ok: false, message: expect.any(String) });
  },
);
