import { expect, test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { zener } from '.';

const options = { values: { voltage: 12, atCurrent: 5e-3, resistance: 20 }, pins: { A: 'GND' } };

test.each([
  [5e-3, 12],
  [55e-3, 13],
  [-1e-3, -0.701],
])('%d A into its cathode gives %d V', (amps, volts) => {
  const bench = new Bench(zener, options).inject('K', amps);
  expectNear(bench.run(1e-3).at(bench.v('K')), volts);
});

test('it blocks below its knee', () => {
  const bench = new Bench(zener, options).drive('K', 11.8);
  expect(Math.abs(bench.run(1e-3).at(bench.i('K')))).toBeLessThan(1e-6);
});
