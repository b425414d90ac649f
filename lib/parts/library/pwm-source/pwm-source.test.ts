import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pwmSource } from '.';

const source = (values: Record<string, number>, steps = {}) =>
  new Bench(pwmSource, { values, steps, pins: { '-': 'GND' } }).resistor('+', 'GND', 1000);

test('it waits for its delay, and then starts each period high', () => {
  const bench = source({ duty: 0.2, delay: 3e-3 });
  const run = bench.run(13e-3);
  expectNear(run.when(bench.v('+'), 1, 'rise'), 3e-3);
  expectNear(run.when(bench.v('+'), 1, 'fall', 2), 9e-3);
});

test.each([0, 0.35, 1])('its mean follows a duty of %d', (duty) => {
  const bench = source({ duty, low: 1, high: 5 });
  expectNear(bench.run(10e-3).mean(bench.v('+')), 1 + 4 * duty);
});

test('its duty and its frequency step apart', () => {
  const bench = source(
    { duty: 1 },
    { duty: [{ time: 5e-3, value: 0.5 }], frequency: [{ time: 10e-3, value: 1000 }] },
  );
  const run = bench.run(15e-3);
  expectNear(run.when(bench.v('+'), 1, 'fall', 1), 7.5e-3);
  expectNear(run.when(bench.v('+'), 1, 'fall', 3), 11.5e-3);
});
