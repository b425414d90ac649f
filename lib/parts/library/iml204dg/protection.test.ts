import { describe, expect, test } from 'vitest';
import { choose, during, scale, type Value } from '../../../solver/language';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { driver, FULL_AMPS, runDriver, type Setup } from './testing/bench';

const START = 1e-3;
/** A pin that leaves 0.5 V at `START`, for a time or for good. */
const stepTo = (volts: Value, seconds = Infinity) => pulse(0.5, volts, START, START + seconds);
const eventsOf = (setup: Setup, stop = 4e-3) => reported(runDriver(setup, stop));
const allStepTo = (volts: Value) => {
  const level = stepTo(volts);
  return { ICC1: level, ICC2: level, ICC3: level, ICC4: level };
};

describe('imbalance', () => {
  test.each([
    [9.45, Infinity, []],
    [9.55, Infinity, ['led-short 2']],
    [12, 0.95e-3, []],
    [12, 1.05e-3, ['led-short 2']],
  ])('a pin at %d V for %d s, the others at 0.5 V, gives %j', (volts, seconds, events) => {
    expect(eventsOf({ ICC2: stepTo(volts, seconds) })).toEqual(events);
  });

  test('turns that sink off for good, and says why', () => {
    const run = runDriver({ ICC2: stepTo(12, 2e-3) }, 4e-3);
    expect(run.lit()).toEqual([true, false, true, true]);
    expect(run.state()).toBe('String off');
    expect(run.events[1].message).toMatch(/^ICC2.* above 9 V for 1 ms \(11.5 V\), so string 2/);
    expect(run.events[1].pins).toEqual(['ICC2']);
  });

  test.each([
    [5, 0],
    [0.5, 4],
  ])('counts EXT: at %d V, with all pins at 12 V, %d strings go', (EXT, count) => {
    expect(eventsOf({ ...allStepTo(12), EXT })).toHaveLength(count);
  });

  test('leaves VSENSE to EXT once all strings are off', () => {
    const run = runDriver({ ...allStepTo(20), EXT: 0.7 }, 4e-3);
    expect(run.state()).toBe('All strings off');
    expectNear(run.sense(), 0.7);
  });

  test('is not measured from an open string on the next chip', () => {
    expect(eventsOf({ ...allStepTo(12), EXT: 0 })).toEqual([]);
  });

  test('counts on-time only, and adds it up', () => {
    const run = runDriver({ ICC2: stepTo(12), EN: pwm(1e3, 0.3) }, 6e-3);
    expectNear(run.timeOf('led-short'), START + 3.1e-3);
  });

  test('ignores a pin that is high only while EN is low', () => {
    expect(
      eventsOf({ ICC2: pulse(0.5, 14, START, 0.02), EN: pulse(5, 0, START, 0.02) }, 0.025),
    ).toEqual([]);
  });
});

describe('an open string', () => {
  test.each([
    [0.105, 3.05, Infinity, []],
    [0.095, 2.95, Infinity, []],
    [0.095, 3.05, Infinity, ['led-open 3']],
    [0, 4, 0.95e-3, []],
    [0, 4, 1.05e-3, ['led-open 3']],
  ])('a pin at %d V, another at %d V, for %d s gives %j', (low, other, seconds, events) => {
    expect(eventsOf({ ICC3: stepTo(low, seconds), ICC1: stepTo(other) })).toEqual(events);
  });

  test.each([
    [0.049, []],
    [0.051, ['led-open 3']],
  ])('with no other pin high, %d s gives %j', (seconds, events) => {
    expect(eventsOf({ ICC3: stepTo(0, seconds) }, 0.055)).toEqual(events);
  });

  test('holds VSENSE low until it is disabled, and no longer', () => {
    const run = runDriver({ ...allStepTo(4), ICC3: stepTo(0) }, 3e-3);
    expect(Math.abs(run.sense(1.9e-3))).toBeLessThan(1e-3);
    expectNear(run.sense(2.1e-3), 4);
  });

  test('is not assumed of a long string that the rail has yet to reach', () => {
    const ICC3 = pulse(0.5, 0.05, START, 0.01);
    expect(eventsOf({ ICC3, ICC1: 4, EN: pulse(0, 5, 2e-3) }, 0.012)).toEqual([]);
  });

  test('is what a cathode at ground counts as', () => {
    const bench = driver({ strings: [13, 13, 13, 13], RAIL: 42.5 });
    bench.inject('ICC2', choose(during(START), scale(bench.v('ICC2'), -100), 0));
    expect(reported(bench.run(3e-3))).toEqual(['led-open 2']);
  });
});

describe('faults that stop all strings', () => {
  function expectStoppedThenRunning(bench: ReturnType<typeof driver>, kind: string, state: string) {
    const run = bench.run(4e-3);
    expect(reported(run)).toEqual([kind, 'recovered']);
    expect([run.state(1.5e-3), run.state()]).toEqual([state, 'Running']);
    expect(run.at(bench.i('ICC1'), 1.5e-3)).toBeLessThan(1e-6);
    expectNear(run.at(bench.v('VSENSE'), 1.5e-3), 5);
    expectNear(run.at(bench.i('ICC1')), FULL_AMPS);
    expectNear(run.at(bench.v('VSENSE')), 0.5);
  }

  test.each([
    [1.78, 1e-3, []],
    [1.82, 1e-3, ['overvoltage', 'recovered']],
    [2.5, 18e-6, []],
    [2.5, 22e-6, ['overvoltage', 'recovered']],
  ])('REF at %d V for %d s gives %j', (volts, seconds, events) => {
    expect(eventsOf({ REF: pulse(1.5, volts, START, START + seconds) })).toEqual(events);
  });

  test('REF out of range does, while it lasts', () => {
    const bench = driver({ REF: pulse(1.5, 2, START, 2e-3) });
    expectStoppedThenRunning(bench, 'overvoltage', 'REF out of range');
  });

  test.each([
    [3.05e3, 1.5, []],
    [2.95e3, 1.5, ['overload']],
    [2.95e3, 0.045, ['overload']],
    [0.01, 1.5, ['overload']],
  ])('%d Ω on IS with REF at %d V gives %j', (ohms, REF, events) => {
    expect(eventsOf({ ohms, REF })).toEqual(events);
  });

  test('a short on IS does, while it lasts', () => {
    const bench = driver();
    bench.inject('IS', choose(during(START, 2e-3), scale(bench.v('IS'), -100), 0));
    expectStoppedThenRunning(bench, 'overload', 'IS shorted');
  });

  test.each([{ EN: pulse(5, 0, START) }, { REF: pulse(1.5, 0, START) }])(
    'a short on IS is not taken as mended when the LEDs are dimmed off (%#)',
    (dimming) => expect(eventsOf({ ohms: 0.01, ...dimming }, 0.03)).not.toContain('recovered'),
  );

  test.each([
    [124, []],
    [126, ['over-temperature']],
  ])('an ambient of %d °C gives %j', (ambient, events) => {
    expect(eventsOf({ ambient })).toEqual(events);
  });

  test('heat does, until the die has cooled', () => {
    const run = runDriver({ ...allStepTo(8), EXT: 1, values: { thermalTimeConstant: 0.01 } }, 0.02);
    const [off, on] = [run.timeOf('over-temperature'), run.timeOf('recovered')];
    // From 125 to 75 °C, towards the 26.5 °C that the supply current alone gives.
    expectNear(on - off, 0.01 * Math.log((125 - 26.5) / (75 - 26.5)), 0.01);
    expect([run.lit(on - 1e-4)[0], run.lit(on + 1e-4)[0]]).toEqual([false, true]);
    expectNear(run.sense(on - 1e-4), 5);
    expectNear(run.sense(on + 1e-4), 1);
  });
});

test.each([
  [49.9, []],
  [50.1, ['overvoltage 1']],
])('an ICC pin at %d V gives %j', (volts, events) => {
  expect(eventsOf({ EN: 0, ICC1: stepTo(volts) })).toEqual(events);
});
