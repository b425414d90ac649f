import { expect, test } from 'vitest';
import { Bench, ramp } from '../testing/bench';
import { expectNear } from '../testing/near';
import { mosfet } from '.';

const grounded = (values = {}) =>
  new Bench(mosfet, { values: { resistance: 2, ...values }, pins: { S: 'GND' } });

test('it turns on when its gate has charged to the threshold, and is then a resistor', () => {
  const bench = grounded().drive('G', 10, 1000).drive('D', 12, 10);
  const run = bench.run(2e-6);
  expectNear(run.when(bench.i('D'), 0.5, 'rise'), -1000 * 1e-9 * Math.log(1 - 2.5 / 10), 5e-3);
  expectNear(run.at(bench.i('D')), 12 / (10 + 2));
});

test('its body diode conducts when it is off, and its channel takes over when it is on', () => {
  const bench = grounded()
    .drive('G', ramp([1e-3, 0], [1.1e-3, 10]), 10)
    .inject('D', -0.1);
  const run = bench.run(2e-3);
  expectNear(run.at(bench.v('D'), 0.5e-3), -0.7, 0.01);
  expectNear(run.at(bench.v('D')), -0.1 * 2);
});

test('it has a drain capacitance only if given one', () => {
  const bench = grounded({ drainCapacitance: 100e-12 }).drive('G', 0, 10).inject('D', 1e-3);
  expectNear(bench.run(1e-6).at(bench.v('D')), (1e-3 * 1e-6) / 100e-12);
  expect(grounded().circuit.elements.filter(({ kind }) => kind === 'capacitor')).toHaveLength(1);
});

test('into a short through a sense resistor, it saturates and does not oscillate', () => {
  // The gate's 12 V is shared between the 1 Ω below the source and the channel's 2 Ω.
  const bench = new Bench(mosfet, { values: { resistance: 2 } })
    .resistor('S', 'GND', 1)
    .drive('G', 12, 10)
    .drive('D', 300);
  expectNear(bench.run(2e-6).at(bench.i('D')), 12 / (1 + 2));
});
