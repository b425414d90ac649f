import { expect, test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { during } from '../../../solver/language';
import { ledString } from '.';

function driven(amps: number, options: ConstructorParameters<typeof Bench>[1] = {}) {
  const bench = new Bench(ledString, { ...options, pins: { K: 'GND' } }).inject('A', amps);
  const run = bench.run(4e-3);
  return (time?: number) => run.at(bench.v('A'), time);
}

const whiteLed = (x: number) => 3.05 + 0.09 * Math.log(x) + 0.16 * (x - 1);

test.each([
  [0.08, 1e-5],
  [0.008, 1e-5],
  [0.06, 2e-3],
  [0.11, 2e-3],
  [0.013, 4e-3],
  [0.3, 2e-3],
  [100e-6, 4e-3],
])('at %d A its segments are within %d of the smooth curve', (amps, fraction) => {
  expectNear(driven(amps)(), 13 * whiteLed(amps / 0.08), fraction);
});

test.each([
  [0, (13 * 0.25) / 0.08],
  [0.5, 13 * 0.5],
  [6, 13 * 6],
])(
  'with a dynamic resistance of %d the string has %d Ω at its rated current',
  (dynamicResistance, ohms) => {
    const at = (amps: number) => driven(amps, { values: { dynamicResistance } })();
    expectNear((at(0.081) - at(0.079)) / 0.002, ohms);
    expectNear(at(0.08), 13 * 3.05);
  },
);

test('its voltage falls with ambient and with its own warmth', () => {
  expectNear(
    driven(0.08, { ambient: 70, values: { temperatureRise: 15 } })(),
    13 * (3.05 - 2e-3 * 60),
  );
});

test.each([-50, 20])('it is dark at %d V', (volts) => {
  const bench = new Bench(ledString, { pins: { K: 'GND' } }).drive('A', volts);
  expect(Math.abs(bench.run(1e-3).at(bench.i('A')))).toBeLessThan(1e-7);
});

test('shorted LEDs drop out for as long as each fault lasts, until none is left', () => {
  const short = (amount: number, from: number, to?: number) => ({
    kind: 'short',
    amount,
    active: during(from, to),
  });
  const at = driven(0.08, { faults: [short(3, 1e-3), short(2, 2e-3, 3e-3), short(12, 3.5e-3)] });
  [13, 10, 8, 10].forEach((left, ms) => expectNear(at((ms + 0.25) * 1e-3), left * 3.05));
  expectNear(at(3.75e-3), 0.08 * 0.01);
});
