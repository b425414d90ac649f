import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { load } from '.';

test.each([
  [2.25, 1.5],
  [4.5, 3],
  [6, 3],
])('3 A for a 5 V rail: at %d V it draws %d A', (volts, amps) => {
  const bench = new Bench(load, { values: { current: 3 }, pins: { '-': 'GND' } }).drive('+', volts);
  expectNear(bench.run(1e-3).at(bench.i('+')), amps);
});

test('after a step it drains a capacitor at its current', () => {
  const steps = { current: [{ time: 1e-3, value: 2 }] };
  const bench = new Bench(load, { values: { current: 0 }, steps, pins: { '-': 'GND' } }).capacitor(
    '+',
    'GND',
    1e-3,
    8,
  );
  expectNear(bench.run(2e-3).at(bench.v('+')), 8 - 2);
});
