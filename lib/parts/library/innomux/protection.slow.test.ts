import { describe, expect, test } from 'vitest';
import { sum, type Value } from '../../../solver/language';
import { ledString } from '../led-string';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { allSinks, chipWith, READY, SINK_AMPS, SINKS, switching, timeOf } from './testing/bench';
import type { Drives, Options } from './testing/bench';

const TWO_RAILS = { chip: 'imx111u' };
const eventsWith = (drives: Drives, options?: Options, stop = 0.012) =>
  reported(chipWith(drives, options).run(stop));
const from = (usual: Value, level: Value, seconds = Infinity) =>
  pulse(usual, level, READY, READY + seconds);

describe.each([
  ['FB1', 1.12, 0.9],
  ['FB2', 1.12, 0.9],
  ['FB3', 1.2, 0.99],
])('%s', (pin, over, under) => {
  test('overvoltage needs its level for 10 µs', () => {
    const at = (ratio: number, seconds: number) =>
      eventsWith({ [pin]: from(1.22, ratio * 1.21, seconds) }, TWO_RAILS);
    expect(at(over - 0.002, 1)).toEqual([]);
    expect(at(over + 0.002, 9e-6)).toEqual([]);
    expect(at(over + 0.002, 11e-6)).toEqual(['overvoltage', 'auto-restart']);
  });

  test('overload needs its level for more than 32 cycles in a row', () => {
    const period = 40e-6;
    const at = (volts: Value) =>
      eventsWith({ [pin]: volts, ...allSinks(0.4), ...switching(1 / period) }, TWO_RAILS);
    const low = (under - 0.002) * 1.21;
    expect(at(from(1.22, (under + 0.002) * 1.21))).toEqual([]);
    expect(at(from(1.22, low, 32 * period))).toEqual([]);
    expect(at(from(1.22, low, 33 * period))).toEqual(['overload', 'auto-restart']);
    const reprieve = pulse(low, 1.22, READY + 20 * period, READY + 21 * period);
    expect(at(from(1.22, reprieve, 50 * period))).toEqual([]);
  });

  test('the power limit acts on a rate just over it, and never on one just under', () => {
    const options = { ...TWO_RAILS, ohms: { PLIM1: 5.1e3, PLIM2: 5.1e3 } };
    const at = (hertz: number) =>
      eventsWith({ [pin]: 1.205, ...allSinks(0.4), ...switching(hertz) }, options, 0.27);
    expect(at(0.99 * 30e3)).toEqual([]);
    expect(at(1.05 * 30e3)).toEqual(['power-limit', 'auto-restart']);
  });
});

describe('the PLIM readers', () => {
  const limits = (options: Options) => {
    const bench = chipWith({}, { ...TWO_RAILS, ...options });
    const run = bench.run(READY);
    return bench.readouts.pulses!.map(({ limit }) => run.at(limit!) / 1e3);
  };

  test.each([
    [7.1e3, 30, 41],
    [14.8e3, 41, 56],
    [29.3e3, 56, 78],
  ])('change setting at %d Ω', (ohms, lower, higher) => {
    const read = limits({ ohms: { PLIM1: 0.98 * ohms, PLIM2: 1.02 * ohms } });
    expect(read).toEqual([lower, 30, higher]);
  });

  test('see a capacitor from a time constant of 50 µs', () => {
    const withTime = (seconds: number) => limits({ farads: { PLIM1: seconds / 39e3 } })[1];
    expect([48e-6, 52e-6, 250e-6].map(withTime)).toEqual([30, 41, 41]);
  });
});

test('a rail that sagged while the screen was off is no overload on its way back', () => {
  const drives = {
    LEDEN: pulse(3.3, 0, READY, READY + 1e-3),
    FB3: pulse(1.22, 0.9, READY + 0.5e-3, READY + 5e-3),
    ...allSinks(0.4),
    ...switching(25e3),
  };
  expect(eventsWith(drives)).toEqual(['standby']);
});

describe('after a fault', () => {
  const fault = { FB1: from(1.2, 1.5, 1e-3), ACK: pulse(0, 3.3, 4e-3, 4.001e-3) };

  test('auto-restart asks for nothing, with the LEDs off, until the primary starts anew', () => {
    const bench = chipWith({ ...fault, FWC: pulse(0, 3.3, 0.02, 0.020002) });
    const run = bench.run(0.03);
    expect(run.max(bench.v('REQ'), READY + 20e-6, 0.02)).toBeLessThan(1.21);
    expect(run.max(bench.i('ICC1'), READY + 20e-6, 0.02)).toBeLessThan(1e-6);
    expect([run.state(0.019), run.state(0.021), run.state()]).toEqual([
      'Auto-restart',
      'Ramping',
      'Running',
    ]);
  });

  test('a switcher that still runs freely is taken over, so that it stops', () => {
    const bench = chipWith({ FB1: 0, FB3: 2, ACK: pulse(0, 3.3, 1e-3, 1.001e-3) });
    const run = bench.run(2e-3);
    expect([0.9e-3, 1.1e-3].map((time) => run.at(bench.v('REQ'), time) > 1.21)).toEqual([
      true,
      false,
    ]);
  });

  test('the latch-off option holds REQ above 2.42 V', () => {
    const bench = chipWith(fault, { values: { faultResponse: 'latch-off' } });
    const run = bench.run(0.02);
    expect(reported(run)).toEqual(['overvoltage', 'latch-off']);
    expect(run.min(bench.v('REQ'), READY + 20e-6)).toBeGreaterThan(2.42);
  });
});

describe('strings', () => {
  const litAtEnd = (drives: Drives, options?: Options) => {
    const bench = chipWith(drives, options);
    const run = bench.run(0.012);
    return SINKS.map((pin) => +(run.at(bench.i(pin)) > SINK_AMPS / 2)).join('');
  };

  test('one 8.5 V above the lowest for 1 ms is turned off, and stays off', () => {
    expect(eventsWith({ ICC3: from(1, 9.4) })).toEqual([]);
    expect(eventsWith({ ICC3: from(1, 9.6, 0.95e-3) })).toEqual([]);
    const shorted = { ICC3: from(1, 9.6, 1.05e-3) };
    expect([eventsWith(shorted), litAtEnd(shorted)]).toEqual([['led-short 3'], '1101']);
  });

  test('all may stand high together, unless VLED is at its floor', () => {
    expect(eventsWith(allSinks(12))).toEqual([]);
    expect(eventsWith({ ...allSinks(8.4), VLED: from(40, 15.1) })).toEqual([]);
    expect(eventsWith({ ...allSinks(8.7), VLED: from(40, 15.1) })).toHaveLength(4);
  });

  test.each([100e3, 10e3])('only on-time counts, with %d Ω on ADIM', (ADIM) => {
    // 0.15 ms a period: the seventh pulse completes the millisecond.
    const drives = { ICC1: from(1, 11), PWM: pwm(1e3, 0.15) };
    const run = chipWith(drives, { ohms: { ADIM } }).run(0.02);
    expect(reported(run)).toEqual(['led-short 1']);
    expectNear(timeOf(run, 'led-short'), READY + 6.1e-3);
  });

  test('the only string of a part is turned off when it is shorted whole', () => {
    const pins = { ICC2: 'ICC1', ICC3: 'ICC1', ICC4: 'ICC1' };
    const options = { chip: 'imx101u', pins };
    expect(eventsWith({ ICC1: from(1, 38.1) }, options)).toEqual([]);
    const shorted = { ICC1: from(1, 38.3) };
    expect([eventsWith(shorted, options), litAtEnd(shorted, options)]).toEqual([
      ['led-short 1'],
      '0000',
    ]);
  });

  /** CTRL is held under its cap, and a current that feeds ICC2 falls to `amps` for a time. */
  function starved(others: number, amps: number, seconds: number, CTRL: Value = 1) {
    const bench = chipWith({ ...allSinks(others), ICC2: null, CTRL: pulse(1.21, CTRL, 4e-3) });
    bench.inject('ICC2', from(0.06, amps, seconds));
    bench.add('DS2', ledString, { values: { count: 1 }, pins: { A: 'ICC2', K: 'GND' } });
    return reported(bench.run(0.012));
  }

  test('one under 0.1 V for 1 ms is open, if the others are above 3 V', () => {
    expect(starved(3.1, 0.045, 1.05e-3)).toEqual(['led-open 2']);
    expect(starved(3.1, 0.045, 0.95e-3)).toEqual([]);
    expect(starved(3.1, 0.055, 1)).toEqual([]);
    expect(starved(2.9, 0.045, 1)).toEqual([]);
  });

  test('or if VLED is at its highest', () => {
    expect(starved(1, 0.045, 1, 1.21)).toEqual(['led-open 2']);
  });

  test('a grounded one stays in the loop, and spares the others', () => {
    const drives = { ...allSinks(9), ICC2: from(9, 0, 3e-3), CTRL: pulse(1.21, 1, 4e-3) };
    const bench = chipWith(drives);
    const run = bench.run(0.012);
    expect(reported(run)).toEqual(['led-ground 2']);
    expectNear(-run.at(bench.i('CTRL'), READY + 2e-3), 10e-6, 0.01);
    expectNear(run.at(bench.i('ICC2')), SINK_AMPS);
    expect(run.state()).toBe('Running');
  });
});

describe('heat', () => {
  test.each([
    [141, 'Running'],
    [143, 'Too hot, outputs off'],
    [149, 'Too hot, outputs off'],
    [151, 'Latched off'],
  ])('at %d °C the chip is "%s"', (ambient, state) => {
    expect(chipWith({}, { ambient }).run(READY).state()).toBe(state);
  });

  test('while hot it keeps VLED at 15 V and serves nothing else', () => {
    const bench = chipWith({ FB1: 0.5, FB3: 0.5, VLED: from(15.1, 14.9) }, { ambient: 145 });
    const run = bench.run(2 * READY);
    expectNear(run.when(bench.v('REQ'), 1.21, 'rise'), READY);
    expect(run.max(sum(...SINKS.map(bench.i)))).toBeLessThan(1e-6);
  });

  test('once cool it starts again from the ramp', () => {
    const drives = allSinks(pulse(8, 1, 0.03));
    const run = chipWith(drives, { values: { thermalTimeConstant: 0.02 } }).run(0.06);
    expect(reported(run)).toEqual(['over-temperature', 'recovered']);
    expect([run.state(timeOf(run, 'recovered') + 1e-3), run.state()]).toEqual([
      'Ramping',
      'Running',
    ]);
  });
});
