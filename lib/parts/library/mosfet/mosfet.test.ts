import { expect, test } from 'vitest';
import { Bench, ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { mosfet } from '.';
import { multiply } from '../../../solver/language';
import { inductor } from '../inductor';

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

// The unclamped inductive switching test of a datasheet.
test.each(['piecewise', 'newton'] as const)(
  'it avalanches a tenth above its rating, and takes the energy, on %s',
  (engine) => {
    const [supply, henries, onFor, breakdown] = [20, 1e-3, 100e-6, 110];
    const bench = grounded({ resistance: 1e-3, ratedVoltage: 100 })
      .drive('G', ramp([0, 10], [onFor, 10], [onFor, 0]), 1)
      .drive('IN', supply);
    bench.add('L1', inductor, {
      values: { inductance: henries, resistance: 0 },
      pins: { 1: 'IN', 2: 'D' },
    });
    const run = bench.run(2 * onFor, { engine });
    const stored = (henries * ((supply * onFor) / henries) ** 2) / 2;
    const joules = run.mean(multiply(bench.v('D'), bench.i('D'))) * 2 * onFor;
    expectNear(run.max(bench.v('D')), breakdown, 2e-3);
    expectNear(joules, (stored * breakdown) / (breakdown - supply), 5e-3);
    expect(run.events).toMatchObject([{ part: 'U1', kind: 'avalanche' }]);
    expect(run.simulation.audit().kicks).toEqual([]);
  },
);

test('it holds its rated voltage without an avalanche', () => {
  const bench = grounded({ ratedVoltage: 100 }).drive('G', 0, 10).drive('D', 100, 10);
  const run = bench.run(1e-3);
  expect(run.at(bench.i('D'))).toBeLessThan(1e-6);
  expect(run.events).toEqual([]);
});

test.each([
  ['50 mA in 100 nH, for 50 ps, is not', 0.05, 100e-9, 0],
  ['50 mA in 100 µH, for 50 ns, is', 0.05, 100e-6, 1],
  ['1 A in 100 nH, for 1 ns, is', 1, 100e-9, 1],
])('an avalanche of %s reported', (_, amps, henries, count) => {
  const bench = grounded({ resistance: 1e-3, ratedVoltage: 100 })
    .drive('G', ramp([0, 10], [10e-6, 10], [10e-6, 0]), 1)
    .drive('IN', 10, 10 / amps);
  const values = { inductance: henries, resistance: 0 };
  bench.add('L1', inductor, { values, pins: { 1: 'IN', 2: 'D' } });
  expect(bench.run(20e-6).events).toHaveLength(count);
});
