import { describe, expect, test } from 'vitest';
import type { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { chipWith, READY, SINK_AMPS, SINKS, timeOf } from './testing/bench';
import type { Drives, Options } from './testing/bench';

const HERTZ = 500;
const PERIOD = 1 / HERTZ;
const STOP = 10.999 * PERIOD;
const NO_PULL_UP = { ohms: { ADIM: 0 } };
const SEQUENCED = { ohms: { ADIM: 10e3 } };

/** Each sink's mean current as a share of the full one, and how late it turns on, in degrees. */
function observe(bench: Bench, pins = SINKS, amps = SINK_AMPS / 10) {
  const run = bench.run(STOP);
  expect(reported(run)).toEqual([]);
  return {
    shares: pins.map((pin) => run.mean(bench.i(pin), STOP - 2 * PERIOD) / SINK_AMPS),
    degrees: pins.map((pin) => {
      const rise = run.when(bench.i(pin), amps, 'rise', 'last') ?? NaN;
      return rise < READY ? 'steady' : Math.round((rise / PERIOD) * 360) % 360;
    }),
  };
}

const IN_PHASE = [0, 0, 0, 0];
const QUARTERS = [0, 90, 180, 270];
const STEADY = SINKS.map(() => 'steady');

describe('the five modes', () => {
  test.each<[string, Drives, Options, number, unknown[]]>([
    ['normal PWM', { PWM: pwm(HERTZ, 0.3) }, {}, 0.3, IN_PHASE],
    ['sequenced PWM', { PWM: pwm(HERTZ, 0.3) }, SEQUENCED, 0.3, QUARTERS],
    ['sequenced PWM that overlaps', { PWM: pwm(HERTZ, 0.9) }, SEQUENCED, 0.9, QUARTERS],
    ['sequenced PWM at 2%', { PWM: pwm(HERTZ, 0.02) }, SEQUENCED, 0.02, QUARTERS],
    ['sequenced PWM at 100%', {}, SEQUENCED, 1, STEADY],
    ['analog', { ADIM: 0.6, PWM: 0 }, NO_PULL_UP, 0.4, STEADY],
    ['analog beyond 1.5 V', { ADIM: 2, PWM: 0 }, NO_PULL_UP, 1, STEADY],
    ['hybrid', { ADIM: 0.75, PWM: 0, LEDEN: pwm(HERTZ, 0.4) }, NO_PULL_UP, 0.2, IN_PHASE],
    [
      'hybrid, sequenced',
      { ADIM: 0.75, PWM: 0, LEDEN: pwm(HERTZ, 0.4) },
      { ...NO_PULL_UP, values: { hybridPwm: 'sequenced' } },
      0.2,
      QUARTERS,
    ],
  ])('%s', (_, drives, options, share, degrees) => {
    const seen = observe(chipWith(drives, { ...options, strings: SINKS }));
    for (const each of seen.shares) expectNear(each, share, 0.005);
    expect(seen.degrees).toEqual(degrees);
  });

  test('analog, from APWM through 75 kΩ and 10 nF', () => {
    const bench = chipWith({ PWM: pwm(20e3, 0.6) }, NO_PULL_UP)
      .resistor('ADIM', 'GND', 75e3)
      .capacitor('ADIM', 'GND', 10e-9);
    const seen = observe(bench);
    for (const each of seen.shares) expectNear(each, 0.6, 0.005);
    expect(seen.degrees).toEqual(STEADY);
  });

  test.each([100, 27e3])('PWM keeps its mean and its sequence at %d Hz', (hertz) => {
    const bench = chipWith({ PWM: pwm(hertz, 0.1) }, SEQUENCED);
    const stop = READY + 4 / hertz;
    const run = bench.run(stop);
    const [first, third] = ['ICC1', 'ICC3'].map((pin) => {
      expectNear(run.mean(bench.i(pin), stop - 1 / hertz), 0.1 * SINK_AMPS, 0.005);
      return run.when(bench.i(pin), SINK_AMPS / 2, 'rise', 'last')!;
    });
    expectNear(Math.abs(third - first), 0.5 / hertz);
    expect(reported(run)).toEqual([]);
  });
});

describe('the sequence follows the wiring', () => {
  test.each<[string, Record<string, string>, number[]]>([
    ['three strings', { ICC4: 'GND' }, [0, 120, 240]],
    ['two strings on 1 and 3', { ICC2: 'GND', ICC4: 'GND' }, [0, 180]],
    ['two ganged pairs', { ICC2: 'ICC1', ICC4: 'ICC3' }, [0, 0, 180, 180]],
    ['two strings on 1 and 2, which is not supported', { ICC3: 'GND', ICC4: 'GND' }, [0, 0]],
    ['pairs that are crossed', { ICC3: 'ICC1', ICC4: 'ICC2' }, IN_PHASE],
    ['one pair and two single strings', { ICC2: 'ICC1' }, IN_PHASE],
    ['one string', { ICC2: 'ICC1', ICC3: 'ICC1', ICC4: 'ICC1' }, IN_PHASE],
  ])('%s', (_, pins, degrees) => {
    const strings = SINKS.filter((pin) => !(pin in pins));
    const bench = chipWith({ PWM: pwm(HERTZ, 0.3), VLED: 42 }, { ...SEQUENCED, pins, strings });
    const used = SINKS.filter((pin) => pins[pin] !== 'GND');
    // One string cannot carry four sinks' current at this VLED, so only its timing is compared.
    const seen = observe(bench, used);
    if (strings.length > 1) for (const each of seen.shares) expectNear(each, 0.3, 0.005);
    expect(seen.degrees).toEqual(degrees);
  });

  test('a part for one string never sequences', () => {
    const bench = chipWith({ PWM: pwm(HERTZ, 0.3) }, { ...SEQUENCED, chip: 'imx101u' });
    expect(observe(bench).degrees).toEqual(IN_PHASE);
  });
});

describe('the mode is read once', () => {
  const degreesWith = (drives: Drives, options: Options) =>
    observe(chipWith({ PWM: pwm(HERTZ, 0.3), ...drives }, options)).degrees;

  test('ADIM under 2.4 V selects analog dimming, and over 2.5 V PWM', () => {
    expect(degreesWith({ ADIM: 2.4 }, NO_PULL_UP)).toEqual(STEADY);
    expect(degreesWith({ ADIM: 2.5 }, NO_PULL_UP)).toEqual(QUARTERS);
  });

  test('a pull-up under 32 kΩ selects the sequence', () => {
    expect(degreesWith({}, { ohms: { ADIM: 31e3 } })).toEqual(QUARTERS);
    expect(degreesWith({}, { ohms: { ADIM: 33e3 } })).toEqual(IN_PHASE);
  });

  test('a later level on ADIM changes nothing', () => {
    expect(degreesWith({ ADIM: pulse(1.5, 5, READY) }, NO_PULL_UP)).toEqual(STEADY);
  });
});

describe('screen off', () => {
  test.each<[string, Drives, Options]>([
    ['PWM', {}, {}],
    ['LEDEN', { ADIM: 1.5, PWM: 0 }, NO_PULL_UP],
  ])('comes after 10 ms of %s low', (pin, drives, options) => {
    const lowFor = (seconds: number) =>
      chipWith({ ...drives, [pin]: pulse(3.3, 0, READY, READY + seconds) }, options).run(0.02);
    expect(reported(lowFor(9.9e-3))).toEqual([]);
    const run = lowFor(10.1e-3);
    expectNear(timeOf(run, 'standby'), READY + 10e-3);
    expect([run.state(READY + 10.05e-3), run.state()]).toEqual(['Standby', 'Running']);
  });

  test('comes at once from LEDEN in PWM dimming, and stops the LED regulator', () => {
    const bench = chipWith({ LEDEN: pulse(3.3, 0, READY), FB3: pulse(1.22, 0.8, READY + 1e-6) });
    const run = bench.run(2 * READY);
    expectNear(timeOf(run, 'standby'), READY);
    expect(run.max(bench.i('ICC1'), READY + 1e-6)).toBeLessThan(1e-6);
    expect(run.max(bench.v('REQ'))).toBeLessThan(1.21);
  });
});
