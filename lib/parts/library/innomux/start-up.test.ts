import { describe, expect, test } from 'vitest';
import { levelOf } from '../../kit/build';
import { ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, reported } from '../../testing/stimuli';
import { innoMuxes } from '.';
import { chipWith, READY, REFERENCE, SINK_AMPS, SINKS, switching } from './testing/bench';
import type { Drives, Options } from './testing/bench';

test.each([
  ['imx101j', { ICC1: 1, GND: 3, GND2: 6, IS: 7, REQ: 14, BP: 19, FB1: 23, VLED: 27, LEDEN: 28 }],
  ['imx102u', { ICC3: 1, IS: 3, REQ: 10, BP: 15, FB1: 19, LEDEN: 24, ICC2: 28, GND: 29 }],
])('%s has the pin numbers of its package', (id, numbers) => {
  const { pins } = innoMuxes.find((part) => part.id === id)!.symbol({});
  expect(Object.fromEntries(pins.map(({ name, number }) => [name, +number]))).toMatchObject(
    numbers,
  );
  expect(new Set(pins.map(({ number }) => number)).size).toBe(id === 'imx101j' ? 28 : 27);
});

describe('the stages', () => {
  const cold = { VLED: 20, FB3: 0.5, FB2: 0.3, FB1: 0.2 };

  test.each<[Drives, string, string?]>([
    [{ VLED: 14.9 }, 'Bringing up VLED', 'LED'],
    [{ FB3: 0.199 * REFERENCE }, 'Bringing up VLED', 'LED'],
    [{ VLED: 15.1, FB3: 0.201 * REFERENCE, FB2: 0, FB1: 0 }, 'Bringing up CV2', 'CV2'],
    [{ FB2: 0.199 * REFERENCE, FB1: 0 }, 'Bringing up CV2', 'CV2'],
    [{ FB2: 0.201 * REFERENCE, FB1: 0.099 * REFERENCE }, 'Bringing up CV1', 'CV1'],
    [{ FB1: 0.101 * REFERENCE }, 'Ramping'],
  ])('%o is "%s"', (drives, state, fed) => {
    const bench = chipWith(
      { ...cold, ...drives, ...switching(25e3, 1e-3) },
      { chip: 'imx111u', farads: { CTRL: 100e-9 } },
    );
    const run = bench.run(2e-3);
    expect(run.state()).toBe(state);
    // Until the ramp the switcher runs freely, and the chip only steers.
    expect(run.max(bench.v('REQ')) < 0.25 * REFERENCE).toBe(fed !== undefined);
    if (!fed) return;
    const served = bench.readouts.pulses!.filter(({ feeding }) => run.max(levelOf(feeding)) > 0.5);
    expect(served.map(({ output }) => output)).toEqual([fed]);
  });

  test('a part with one CV rail ignores FB2', () => {
    const run = chipWith({ FB2: pulse(0, 2, READY) }).run(2 * READY);
    expect([run.state(), reported(run)]).toEqual(['Running', []]);
  });

  test.each(['FB1', 'FB2', 'FB3'])('%s follows CTRL up the ramp', (pin) => {
    const bench = chipWith({ [pin]: 0.6 }, { chip: 'imx111u' });
    const run = bench.run(READY);
    const asked = run.when(bench.v('REQ'), REFERENCE, 'rise')!;
    expectNear(run.at(bench.v('CTRL'), asked), 0.6);
  });

  test('the LEDs light after 0.87 ms for each nF on CTRL', () => {
    const bench = chipWith({}, { farads: { CTRL: 47e-9 } });
    const lit = bench.run(0.05).when(bench.i('ICC1'), SINK_AMPS / 2, 'rise');
    expectNear(lit, (47e-9 * 0.9 * REFERENCE) / 1.25e-6, 0.01);
  });

  test('the LEDs wait for the CV outputs', () => {
    const bench = chipWith({ FB1: pulse(0.5, 1.22, 2 * READY) });
    expectNear(bench.run(3 * READY).when(bench.i('ICC1'), SINK_AMPS / 2, 'rise'), 2 * READY);
  });

  test('the chip wakes above 4.6 V and starts anew after undervoltage', () => {
    const BP = ramp([0, 0], [1e-3, 5], [6e-3, 5], [6.1e-3, 4.3], [6.2e-3, 5]);
    const bench = chipWith({ BP, VLED: 40 });
    const run = bench.run(12e-3);
    expect(run.events.map(({ kind }) => kind)).toEqual(['power-on', 'uvlo', 'power-on']);
    expectNear(run.events[0].time, 0.92e-3);
    expect([5e-3, 7e-3, 12e-3].map((time) => run.state(time))).toEqual([
      'Running',
      'Ramping',
      'Running',
    ]);
  });
});

describe('string detection', () => {
  function detected(drives: Drives, options?: Options) {
    const bench = chipWith(drives, options);
    const run = bench.run(READY);
    const lit = SINKS.filter((pin) => run.at(bench.i(pin)) > 0.9 * SINK_AMPS);
    return { lit: lit.map((pin) => pin.at(-1)).join(''), events: reported(run) };
  }
  /** The pin stands at `volts` until detection is over, and is healthy after that. */
  const atFirst = (volts: number) => pulse(volts, 1, 3.2e-3);

  test('each pin draws 100 µA during the ramp', () => {
    const bench = chipWith();
    expectNear(bench.run(READY).at(bench.i('ICC3'), 2e-3), 100e-6);
  });

  test('a pin under 0.1 V is unused, and stays off', () => {
    expect(detected({ ICC4: atFirst(0.09) })).toEqual({ lit: '123', events: [] });
    expect(detected({ ICC4: atFirst(0.11) })).toEqual({ lit: '1234', events: [] });
  });

  test('a pin with nothing on it is reported as open', () => {
    expect(detected({ ICC2: null })).toEqual({ lit: '134', events: ['led-open 2'] });
  });

  test('a pin within 2 V of VLED is shorted', () => {
    expect(detected({ ICC3: atFirst(38.1) })).toEqual({ lit: '124', events: ['led-short 3'] });
    expect(detected({ ICC3: atFirst(37.9) })).toEqual({ lit: '1234', events: [] });
  });

  test('a short restarts the supply only if VLED may pass 55 V', () => {
    const shortedAt = (highest: number) => {
      const VLED = (highest * 1.22) / REFERENCE;
      return detected({ VLED, ICC1: VLED });
    };
    expect(shortedAt(54.5)).toEqual({ lit: '234', events: ['led-short 1'] });
    expect(shortedAt(55.5)).toEqual({ lit: '', events: ['led-short 1', 'auto-restart'] });
  });

  test('ganged pins report their string once', () => {
    const pins = { ICC2: 'ICC1', ICC4: 'ICC3' };
    expect(detected({ ICC3: null, VLED: 43 }, { pins, strings: ['ICC1'] })).toEqual({
      lit: '12',
      events: ['led-open 3'],
    });
  });
});
