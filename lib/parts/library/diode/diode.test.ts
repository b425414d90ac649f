import { expect, test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { diode } from '.';

const options = {
  values: { forwardVoltage: 0.5, atCurrent: 2, resistance: 0.04 },
  pins: { K: 'GND' },
};

test.each([0.1, 2, 5])('at %d A it is on the line through its stated point', (amps) => {
  const bench = new Bench(diode, options).inject('A', amps);
  expectNear(bench.run(1e-3).at(bench.v('A')), 0.5 + 0.04 * (amps - 2));
});

test.each([-400, 0.4])('it blocks at %d V', (volts) => {
  const bench = new Bench(diode, options).drive('A', volts);
  expect(Math.abs(bench.run(1e-3).at(bench.i('A')))).toBeLessThan(1e-6);
});
