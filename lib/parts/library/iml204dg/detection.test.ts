import { describe, expect, test } from 'vitest';
import { ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, reported } from '../../testing/stimuli';
import { FULL_AMPS, runDriver } from './testing/bench';

describe('detection', () => {
  test('holds VSENSE and VLED low and draws 100 µA a pin, whatever EN does and however long', () => {
    const run = runDriver({ ICC3: 0.095, EN: pulse(5, 0, 1e-3) }, 0.08);
    expect(run.state()).toBe('Detecting strings');
    expect(Math.abs(run.sense())).toBeLessThan(1e-3);
    expect(run.at(run.bench.v('VLED'))).toBeLessThan(0.05);
    for (const time of [0.5e-3, 0.08]) expectNear(run.sinks(time)[0], 100e-6);
  });

  test('ends once all pins are over 0.1 V, and lets go of VLED', () => {
    const run = runDriver({ ICC3: pulse(0.095, 0.105, 1e-3) }, 2e-3);
    expect([run.state(0.9e-3), run.state()]).toEqual(['Detecting strings', 'Running']);
    expectNear(run.at(run.bench.v('VLED')), 30, 0.005);
    expect(reported(run)).toEqual([]);
  });

  test('waits for a low pin while VLED draws under 20 µA', () => {
    expect(runDriver({ ICC3: 0, RAIL: 39.5 }, 2e-3).state()).toBe('Detecting strings');
  });

  test('disables a pin that is still low at 20 µA, for good, and leaves it out of VSENSE', () => {
    const run = runDriver({ ICC3: pulse(0, 0.3, 1e-3), RAIL: 40.5 }, 2e-3);
    expect(reported(run)).toEqual(['led-open 3']);
    expect(run.events[1].message).toMatch(/ICC3 was below 100 mV.*VLED stayed above 20 µA/);
    expect(run.lit()).toEqual([true, true, false, true]);
    expectNear(run.sense(), 0.5);
  });

  test('finds real strings as the rail reaches their knee', () => {
    // 13 × (3.05 V + 0.09 V × ln(100 µA ÷ 80 mA) − 0.16 V), and 0.1 V on the pin.
    const RAIL = ramp([0, 0], [0.04, 40]);
    const run = runDriver({ strings: [12, 13, 12, 12], RAIL, EN: 0 }, 0.035);
    expectNear(run.at(RAIL, run.when(run.bench.v('VSENSE'), 0.05, 'rise')!), 29.85, 0.005);
    expect(reported(run)).toEqual([]);
  });

  test('takes the rail to 85% for a grounded spare pin, which is no fault', () => {
    const RAIL = ramp([0, 0], [0.041, 41]);
    const run = runDriver({ strings: [13, 13, 13, 0], pins: { ICC4: 'GND' }, RAIL }, 0.042);
    expect([run.state(0.0395), run.state()]).toEqual(['Detecting strings', 'Running']);
    expectNear(run.sinks()[0], FULL_AMPS);
    expect(reported(run)).toEqual([]);
  });
});

describe('a short at start-up', () => {
  test.each([
    [8.9, 19.5, []],
    [9.1, 19.5, ['led-short 2']],
    [9.1, 20.5, []],
  ])('with a pin at %d V and the rail at %d V gives %j', (ICC2, RAIL, events) => {
    expect(reported(runDriver({ ICC1: 0, ICC2, RAIL }, 2e-3))).toEqual(events);
  });

  test('sets every sink to 10% of full scale and VSENSE high, with EN and REF low', () => {
    const run = runDriver({ ICC2: 15, RAIL: 15, EN: 0, REF: 0 }, 0.03);
    expect(run.state()).toBe('Short at start-up');
    for (const amps of run.sinks()) expectNear(amps, 0.1 * FULL_AMPS);
    expectNear(run.sense(), 5);
  });

  test('is found on a string that has all four pins', () => {
    const RAIL = ramp([0, 4], [0.01, 15]);
    const pins = { ICC1: 'RAIL', ICC2: 'RAIL', ICC3: 'RAIL', ICC4: 'RAIL' };
    expect(reported(runDriver({ strings: [], pins, RAIL }, 0.01))).toEqual(['led-short 1']);
  });

  test('does not end because the rail sinks', () => {
    const RAIL = ramp([1e-3, 15], [3e-3, 5]);
    const run = runDriver({ ICC1: 0, ICC2: RAIL, RAIL }, 4e-3);
    expect(reported(run)).toEqual(['led-short 2']);
    expect(run.state()).toBe('Short at start-up');
  });

  test('ends when it is removed, and detection starts again', () => {
    const ICC2 = ramp([1e-3, 15], [1e-3, 0], [2e-3, 0], [2e-3, 0.5]);
    const run = runDriver({ ICC2, RAIL: 15 }, 3e-3);
    expect(reported(run)).toEqual(['led-short 2', 'recovered']);
    expect(run.state(1.5e-3)).toBe('Detecting strings');
    for (const amps of run.sinks()) expectNear(amps, FULL_AMPS);
  });
});
