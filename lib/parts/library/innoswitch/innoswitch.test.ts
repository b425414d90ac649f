import { describe, expect, test } from 'vitest';
import type { Value } from '../../../solver/language';
import { mosfet } from '../mosfet';
import { Bench, ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { transformer } from '../transformer';
import { innoSwitch } from '.';

const IDLE = 0.9;
const ASK = 1.8;
const HENRIES = 350e-6;
/** The line sense has settled by then. */
const START = 3e-3;

/** A flyback of 10:1 with no leakage, into a fixed output voltage. */
function flyback(REQ: Value, { bulk = 300 as Value, out = 12, values = {} } = {}) {
  const bench = new Bench(innoSwitch, { values, pins: { S: 'GND' } });
  bench.add('T1', transformer, {
    values: { inductance: HENRIES, leakage: 0, coreArea: 0, turns1: 40, turns2: 4, leakage2: 0 },
    pins: { '1A': 'BULK', '1B': 'D', '2A': 'OUT', '2B': 'FWD' },
  });
  const rectifier = bench.add('Q1', mosfet, {
    values: { resistance: 4e-3 },
    pins: { D: 'FWD', G: 'SR', S: 'GND' },
  });
  bench.drive('BULK', bulk).drive('OUT', out).drive('BPS', 5).drive('REQ', REQ);
  return Object.assign(bench, { secondary: rectifier.i('S') });
}

function tenthCycle(bench: Bench, stop: number) {
  const run = bench.run(stop);
  const edge = (kind: 'rise' | 'fall', count: number) =>
    run.when(bench.v('FWC'), 2.5, kind, count)!;
  return {
    period: edge('rise', 11) - edge('rise', 10),
    onTime: edge('fall', 10) - edge('rise', 10),
    peak: run.max(bench.i('D'), edge('rise', 10), edge('rise', 11)),
  };
}

test('before the first request it runs at 25 kHz and half of the current limit, with no ACK', () => {
  const bench = flyback(0);
  const { period, peak } = tenthCycle(bench, START);
  expectNear(period, 40e-6);
  expectNear(peak, 0.85);
  expect(bench.run(START).max(bench.v('ACK'))).toBeLessThan(0.01);
});

describe('with REQ held', () => {
  test('it pulses at 132 kHz to the current limit', () => {
    const { period, peak } = tenthCycle(flyback(ASK), START);
    expectNear(period, 1 / 132e3);
    expectNear(peak, 1.7);
  });

  test('the on-time ends at 14 µs, and the off-time lasts 3 µs', () => {
    const bench = flyback(ASK, { bulk: 110, out: 100, values: { currentLimit: 10 } });
    const { period, onTime } = tenthCycle(bench, START);
    expectNear(onTime, 14e-6);
    expectNear(period - onTime, 3e-6);
  });

  test('a pulse that passes the limit within its shortest on-time slows the next', () => {
    const { period, onTime } = tenthCycle(flyback(ASK, { values: { currentLimit: 0.05 } }), START);
    expectNear(onTime, 0.3e-6);
    expectNear(period, 40e-6, 0.01);
  });
});

test.each([
  [15e-6, 1],
  [80e-6, 0.5],
  [1e-3, 0.3],
])('after a gap of %d s the peak is %d of the limit', (gap, share) => {
  const period = gap + (HENRIES * 1.7 * share) / 300 + 0.2e-6;
  const requests = pwm(1 / period, 1e-6 / period);
  const bench = flyback(requests, { values: { latchLevel: 4 } });
  const stop = START + 5 * period;
  expectNear(bench.run(stop).max(bench.i('D'), START), 1.7 * share, 0.005);
});

test('one request gives ACK, then FWC, then SR for as long as the secondary conducts', () => {
  const bench = flyback(pulse(pulse(ASK, IDLE, 1e-3), ASK, START, START + 1e-6));
  const run = bench.run(START + 20e-6);
  const edge = (pin: string, kind: 'rise' | 'fall') =>
    run.when(bench.v(pin), 2.5, kind, 'last')! - START;
  const peak = 0.3 * 1.7;
  const turnOff = 0.2e-6 + (HENRIES * peak) / 300;
  expect(edge('ACK', 'rise')).toBeCloseTo(0, 9);
  expectNear(edge('ACK', 'fall'), 0.2e-6);
  expectNear(edge('FWC', 'rise'), 0.2e-6);
  expectNear(edge('FWC', 'fall'), turnOff, 0.005);
  expectNear(edge('SR', 'rise'), turnOff, 0.01);
  expectNear(edge('SR', 'fall') - turnOff, (HENRIES * peak) / 120, 0.025);
  expect(run.min(bench.secondary, START)).toBeGreaterThan(-1e-3);
});

test('REQ asks above 1.21 V', () => {
  const acknowledged = (volts: number) => {
    const bench = flyback(volts);
    return bench.run(1e-3).max(bench.v('ACK')) > 4;
  };
  expect([1.2, 1.22].map(acknowledged)).toEqual([false, true]);
});

test('REQ above 2.42 V latches it off until the mains is removed', () => {
  expect(reported(flyback(2.41).run(1e-3))).toEqual([]);
  const bulk = pulse(300, 0, 5e-3, 8e-3);
  const run = flyback(pulse(0, 2.43, 1e-3, 1.01e-3), { bulk }).run(10e-3);
  expect(reported(run)).toEqual(['latch-off', 'uvlo']);
  expect([4e-3, 7e-3, 10e-3].map((time) => run.state(time))).toEqual([
    'Latched off',
    'Brown-out',
    'Free-running',
  ]);
});

test('it starts above 100 V and stops under 70 V', () => {
  const bench = flyback(0, { bulk: ramp([0, 90], [0.04, 110], [0.041, 80], [0.081, 60]) });
  const run = bench.run(0.08);
  const bulkAt = (count: number | 'last') =>
    run.at(bench.v('BULK'), run.when(bench.v('FWC'), 2.5, 'rise', count)!);
  expectNear(bulkAt(1), 100, 0.005);
  // The sense filter ripples by a volt or two in each cycle.
  expectNear(bulkAt('last'), 70, 0.02);
});

test.each([
  ['no first request', 0 as Value, 0.08],
  ['no later request', pulse(ASK, IDLE, 1e-3), 1.501],
])('with %s it rests for 2 s and starts again', (_, REQ, timeout) => {
  const bench = flyback(REQ);
  const run = bench.run(timeout + 2.01);
  expect(reported(run)).toEqual(['auto-restart']);
  expectNear(run.events[0].time, timeout, 0.005);
  expect([1.99, 2.01].map((wait) => run.state(timeout + wait))).toEqual([
    'Auto-restart',
    'Free-running',
  ]);
});

test('BPS draws 5 mA', () => {
  const bench = flyback(0);
  expectNear(bench.run(1e-3).at(bench.i('BPS')), 5e-3);
});
