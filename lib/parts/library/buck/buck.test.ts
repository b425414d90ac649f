import { expect, test } from 'vitest';
import { all, choose, clock, during, type Value } from '../../../solver/language';
import { Bench, ramp } from '../../testing/bench';
import { buck } from '.';

const loaded = (input: Value, ohms: number, voltage = 5) =>
  new Bench(buck, { values: { voltage } }).drive('IN', input).resistor('OUT', 'GND', ohms);

test.each([8, 12, 24])('from %d V it draws the same power, at 92% efficiency', (input) => {
  const bench = loaded(input, 2);
  const run = bench.run(5e-3);
  const output = (5 * 2) / 2.01;
  expect(run.at(bench.v('OUT'))).toBeCloseTo(output, 5);
  expect(run.at(bench.i('IN'))).toBeCloseTo(output ** 2 / 2 / 0.92 / input + 1e-3, 5);
});

test('it gives at most 4 A', () => {
  const bench = loaded(12, 0.5);
  expect(bench.run(5e-3).at(bench.v('OUT'))).toBeCloseTo(2, 5);
});

test('it gives at most 95% of its input', () => {
  const bench = loaded(10, 1e3, 12);
  expect(bench.run(5e-3).at(bench.v('OUT'))).toBeCloseTo(9.5, 3);
});

test('its output rises in a straight line over 2 ms', () => {
  const bench = loaded(12, 1e3);
  const run = bench.run(3e-3);
  for (const time of [0.5e-3, 1.5e-3, 2.5e-3]) {
    expect(run.at(bench.v('OUT'), time)).toBeCloseTo(Math.min(2500 * time, 5), 3);
  }
});

test.each([
  [6.9, 0, []],
  [7.1, 5, []],
  [ramp([3e-3, 12], [4e-3, 6.1]), 5, []],
  [ramp([3e-3, 12], [4e-3, 5.9]), 0, ['uvlo']],
])('it turns on above 7 V and off below 6 V, case %#', (input, output, kinds) => {
  const bench = loaded(input, 1e3);
  const run = bench.run(5e-3);
  expect(run.at(bench.v('OUT'))).toBeCloseTo(output, 3);
  expect(run.events.map(({ kind }) => kind)).toEqual(kinds);
});

test('many short dropouts are reported as one, which ends after 10 ms without any', () => {
  const starved = choose(all(clock(2e-3, 1e-3), during(0.01, 0.02)), 5, 12);
  const { events } = loaded(starved, 1e3).run(0.04);
  expect(events.map(({ kind, time }) => [kind, time])).toEqual([
    ['uvlo', expect.closeTo(0.01, 6)],
    ['power-on', expect.closeTo(0.029, 6)],
  ]);
  expect(events[0].message).toContain('IN fell below 6 V');
});
