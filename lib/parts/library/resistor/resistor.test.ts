import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { resistor } from '.';

test("obeys Ohm's law", () => {
  const bench = new Bench(resistor, { values: { resistance: 4700 }, pins: { 2: 'GND' } }).drive(
    '1',
    12,
  );
  expectNear(bench.run(1e-3).at(bench.i('1')), 12 / 4700);
});

test('two 0 Ω links in parallel share their current', () => {
  const link = { values: { resistance: 0 }, pins: { 2: 'GND' } };
  const bench = new Bench(resistor, link).inject('1', 2);
  bench.add('R2', resistor, link);
  expectNear(bench.run(1e-3).at(bench.i('1')), 1);
});
