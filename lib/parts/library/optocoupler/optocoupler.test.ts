import { expect, test } from 'vitest';
import { Bench, ramp } from '../../testing/bench';
import { optocoupler } from '.';

const coupler = (ctr = 1) =>
  new Bench(optocoupler, { values: { ctr }, pins: { K: 'GND', E: 'GND' } });

test.each([30e-6, 0.16e-3, 1e-3, 8e-3, 50e-3])('the LED follows its logarithm at %f A', (amps) => {
  const bench = coupler().inject('A', amps).drive('C', 5);
  const exact = 1.1 + 0.045 * Math.log(amps / 1e-3);
  expect(Math.abs(bench.run(1e-3).at(bench.v('A')) - exact)).toBeLessThan(0.011);
});

test.each([0.5, 1, 2])('the collector draws %f times the current of the LED', (ctr) => {
  const bench = coupler(ctr).inject('A', 2e-3).drive('C', 5, 100);
  expect(bench.run(1e-3).at(bench.i('C'))).toBeCloseTo(ctr * 2e-3, 7);
});

test('it saturates at 0.2 V', () => {
  const bench = coupler().inject('A', 5e-3).drive('C', 5, 10e3);
  expect(bench.run(1e-3).at(bench.v('C'))).toBeCloseTo(0.2, 1);
});

test('a reversed LED couples nothing', () => {
  const bench = coupler().drive('A', -3).drive('C', 5, 10e3);
  expect(bench.run(1e-3).at(bench.v('C'))).toBeCloseTo(5, 6);
});

test('its 1 nF makes a pole against the pull-up', () => {
  const bench = coupler()
    .inject('A', ramp([1e-3, 0.1e-3], [1e-3, 0.3e-3]))
    .drive('C', 5, 10e3);
  expect(bench.run(1.01e-3).at(bench.v('C'))).toBeCloseTo(2 + 2 / Math.E, 2);
});
