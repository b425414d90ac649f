import { expect, test } from 'vitest';
import { Bench, ramp } from '../../testing/bench';
import { shuntReference } from '.';

const reference = () => new Bench(shuntReference, { pins: { A: 'GND' } });

test.each([
  [2.49, 0],
  [2.5, 0.01],
  [2.52, 0.05],
  [3, 0.1],
])('with REF at %f V the cathode draws %f A', (volts, amps) => {
  const bench = reference().drive('REF', volts).drive('K', 12);
  expect(bench.run(2e-3).at(bench.i('K'))).toBeCloseTo(amps, 5);
});

test('with a divider it regulates to 2.495 V × (1 + R1/R2) + 2 µA × R1', () => {
  const bench = reference().drive('K', 15, 1e3).resistor('K', 'REF', 38.3e3);
  bench.resistor('REF', 'GND', 10e3);
  expect(bench.run(5e-3).at(bench.v('K'))).toBeCloseTo(2.495 * 4.83 + 2e-6 * 38.3e3, 1);
});

test('it cannot pull the cathode under 2 V', () => {
  const bench = reference().drive('REF', 3).drive('K', 12, 10e3);
  expect(bench.run(2e-3).at(bench.v('K'))).toBeCloseTo(2, 2);
});

test('the current lags by a pole at 5 kHz', () => {
  const bench = reference()
    .drive('REF', ramp([1e-3, 2.5], [1e-3, 2.51]))
    .drive('K', 12);
  const oneTimeConstant = 1e-3 + 1 / (2 * Math.PI * 5e3);
  expect(bench.run(oneTimeConstant).at(bench.i('K'))).toBeCloseTo(0.03 - 0.02 / Math.E, 5);
});
