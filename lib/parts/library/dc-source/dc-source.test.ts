import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { dcSource } from '.';

test('it steps in order of time, behind its resistance', () => {
  const steps = {
    voltage: [
      { time: 2e-3, value: -4 },
      { time: 1e-3, value: 8 },
    ],
  };
  const bench = new Bench(dcSource, {
    values: { resistance: 1 },
    steps,
    pins: { '-': 'GND' },
  }).resistor('+', 'GND', 3);
  const run = bench.run(3e-3);
  [9, 6, -3].forEach((volts, ms) => expectNear(run.at(bench.v('+'), (ms + 0.5) * 1e-3), volts));
  expectNear(run.at(bench.i('+'), 0.5e-3), -3);
});
