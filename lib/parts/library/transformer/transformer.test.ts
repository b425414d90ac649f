import { expect, test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { valuesOf } from '../../kit/values';
import { transformer } from '.';

/** 40:10:20 turns and 1 mH, with every dot on top and every lower end on ground. */
function wound(values: Record<string, number | string> = {}, pins: Record<string, string> = {}) {
  const ideal = { leakage: 0, leakage2: 0, leakage3: 0, coreArea: 0, dot1: 'top' };
  return new Bench(transformer, {
    values: {
      ...ideal,
      windings: 3,
      inductance: 1e-3,
      turns1: 40,
      turns2: 10,
      turns3: 20,
      ...values,
    },
    pins: { '1B': 'GND', '2B': 'GND', '3B': 'GND', ...pins },
  });
}

test('voltages go by turns and dots, and the primary carries the loads and the magnetising current', () => {
  const bench = wound({ dot3: 'bottom' })
    .drive('1A', 100)
    .resistor('2A', 'GND', 25)
    .resistor('3A', 'GND', 100);
  const run = bench.run(10e-6);
  expectNear(run.at(bench.v('2A')), 25);
  expectNear(run.at(bench.v('3A')), -50);
  expectNear(run.at(bench.i('1A')), (25 ** 2 / 25 + 50 ** 2 / 100) / 100 + (100 * 10e-6) / 1e-3);
});

test('stacked windings add up', () => {
  const bench = wound({}, { '3B': '2A' }).drive('1A', 100).resistor('3A', 'GND', 1000);
  expectNear(bench.run(1e-6).at(bench.v('3A')), (100 * (10 + 20)) / 40);
});

test('with its secondaries open, the primary has its leakage in series with the core', () => {
  const bench = wound({ leakage: 50e-6, leakage2: 1, leakage3: 1 }).drive('1A', 100);
  const run = bench.run(10e-6);
  expectNear(run.at(bench.i('1A')), (100 * 10e-6) / 1.05e-3);
  expectNear(run.at(bench.v('2A')), 25 / 1.05);
});

test("with a secondary shorted, that winding's leakage is across the core", () => {
  const bench = wound({ leakage: 20e-6, leakage2: 3 }, { '2A': 'GND' }).drive('1A', 10);
  const henries = 20e-6 + 1 / (1 / 1e-3 + 1 / 30e-6);
  expectNear(bench.run(10e-6).at(bench.i('1A')), (10 * 10e-6) / henries);
});

test("a secondary's resistance is seen through the square of the ratio", () => {
  const bench = wound({ inductance: 100, resistance1: 4, resistance2: 1 }, { '2A': 'GND' }).drive(
    '1A',
    10,
  );
  expectNear(bench.run(10e-6).at(bench.i('1A')), 10 / (4 + 1 * 4 ** 2));
});

test.each([
  ['1A', 40],
  ['3A', 20],
])('driven at %s, it saturates at the volt-seconds of its core and turns', (pin, turns) => {
  const bench = wound({ coreArea: 50 }).drive(pin, 100);
  const [knee, henries] = [(0.38 * 50e-6 * turns) / 100, 1e-3 * (turns / 40) ** 2];
  const run = bench.run(1.1 * knee);
  expectNear(run.at(bench.i(pin), 0.9 * knee), (100 * 0.9 * knee) / henries);
  expectNear(run.at(bench.i(pin)), (100 * knee * (1 + 0.1 / 0.02)) / henries, 5e-3);
});

test.each([2, 3, 4, 5, 6])('%d windings have their pins apart and on the grid', (windings) => {
  const { pins } = transformer.symbol(
    valuesOf(transformer, { windings, spacing: 3, side4: 'left' }),
  );
  expect(new Set(pins.map(({ x, y }) => `${x},${y}`)).size).toBe(2 * windings);
  expect(pins.filter(({ x, y }) => x % 10 !== 0 || y % 10 !== 0)).toEqual([]);
});
