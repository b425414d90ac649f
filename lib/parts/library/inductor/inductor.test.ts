import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { inductor } from '.';

test('its current rises with the time constant L/R', () => {
  const bench = new Bench(inductor, {
    values: { inductance: 2e-3, resistance: 4 },
    pins: { 2: 'GND' },
  }).drive('1', 12);
  expectNear(bench.run(2e-3).at(bench.i('1'), 0.5e-3), 3 * (1 - Math.exp(-1)));
});

test.each([1, -1])('past saturation its current runs 50 times as fast, at %d V', (volts) => {
  const values = { inductance: 1e-3, saturationCurrent: 1 };
  const bench = new Bench(inductor, { values, pins: { 2: 'GND' } }).drive('1', volts);
  const run = bench.run(1.1e-3);
  expectNear(run.at(bench.i('1'), 0.9e-3), 0.9 * volts);
  expectNear(run.at(bench.i('1')), (1 + 50 * 0.1) * volts);
});
