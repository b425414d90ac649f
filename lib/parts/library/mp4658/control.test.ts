import { describe, expect, test } from 'vitest';
import { Bench, ramp } from '../../testing/bench';
import { mp4658 } from '.';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { allStrings, chipWith } from './testing/bench';

const STRINGS = ['LED1', 'LED2', 'LED3', 'LED4'];

test('the symbol has the 16 pins of the package, by number', () => {
  const { pins } = mp4658.symbol({});
  const inOrder = pins.toSorted((a, b) => Number(a.number) - Number(b.number));
  expect(inOrder.map(({ name }) => name).join(' ')).toBe(
    'PDIM OPT FB COMP2 COMP1 OVP LED1 LED2 GND LED4 LED3 ISET ADIM NC VIN FF',
  );
});

test('with only its supply wired it stays in CV mode, and latches off for want of feedback', () => {
  const run = new Bench(mp4658).drive('VIN', 12).run(0.025);
  expect([run.state(0.01), run.state()]).toEqual(['Starting', 'Latched off']);
});

describe('start-up', () => {
  test.each([
    { VIN: 4.75, awake: false },
    { VIN: 4.83, awake: true },
    { VIN: pulse(12, 4.33, 0.001), awake: true },
    { VIN: pulse(12, 4.25, 0.001), awake: false },
  ])('UVLO, case %#', ({ VIN, awake }) => {
    const bench = chipWith({ VIN });
    const run = bench.run(0.005);
    expect(run.at(bench.i('LED1'))).toBeCloseTo(awake ? 0.05 : 0, 4);
    expect(run.at(bench.v('OPT'))).toBeCloseTo(awake ? 2.3 : 0, 1);
  });

  test('waking and sleeping are reported with their thresholds', () => {
    const { events } = chipWith({ VIN: ramp([0, 0], [0.01, 12], [0.02, 0]) }).run(0.02);
    expect(events.map(({ kind }) => kind)).toEqual(['power-on', 'uvlo']);
    expect(events[0].message).toContain('VIN rose above 4.79 V');
    expect(events[1].message).toContain('VIN fell below 4.29 V');
  });

  test('it wakes asking for full power', () => {
    const bench = chipWith({ PDIM: 0, FB: 1.19 }).capacitor('COMP2', 'GND', 100e-9);
    expect(bench.run(0.2e-3).at(bench.v('OPT'))).toBeCloseTo(0.8, 2);
  });

  test.each([
    [1.07, 0],
    [1.09, 0.05],
  ])('with FB at %f V the strings draw %f A', (FB, amps) => {
    const bench = chipWith({ FB });
    expect(bench.run(0.005).at(bench.i('LED1'))).toBeCloseTo(amps, 4);
  });
});

describe('string current', () => {
  test.each([100e3, 200e3, 800e3])('is 16000 V over %d Ω in every sink', (iset) => {
    const bench = chipWith({}, { iset });
    const run = bench.run(0.005);
    for (const pin of STRINGS) expect((run.at(bench.i(pin)) * iset) / 16000).toBeCloseTo(1, 3);
  });

  test.each([
    [0.01, 0.2],
    [40e3, 0.2],
    [1e12, 0],
  ])('with %f Ω on ISET is %f A', (iset, amps) => {
    const bench = chipWith({}, { iset });
    expect(bench.run(0.005).at(bench.i('LED1'))).toBeCloseTo(amps, 4);
  });

  test('falls in dropout, as through 1.7 Ω', () => {
    const bench = chipWith({ LED1: 0.17, LED2: 0.35 }, { iset: 80e3 });
    const run = bench.run(0.005);
    expect(run.at(bench.i('LED1'))).toBeCloseTo(0.1, 4);
    expect(run.at(bench.i('LED2'))).toBeCloseTo(0.2, 4);
  });

  test("follows each channel's own error, and not the ISET voltage", () => {
    const bench = chipWith({}, { values: { mismatch3: 0.01, isetVoltage: 1.63 } });
    const run = bench.run(0.005);
    expect(run.at(bench.i('LED3'))).toBeCloseTo(0.0505, 5);
    expect(run.at(bench.i('LED4'))).toBeCloseTo(0.05, 5);
  });
});

describe('dimming', () => {
  test.each([100, 2e3, 20e3])('PDIM at %d Hz chops the full current', (hertz) => {
    const bench = chipWith({ PDIM: pwm(hertz, 0.25) });
    const run = bench.run(0.02);
    expect(run.mean(bench.i('LED1'), 0.01, 0.02)).toBeCloseTo(0.0125, 4);
    expect(run.max(bench.i('LED1'), 0.01, 0.02)).toBeCloseTo(0.05, 4);
  });

  test.each([5e3, 20e3, 100e3])('ADIM at %d Hz scales a current that never stops', (hertz) => {
    const bench = chipWith({ ADIM: pwm(hertz, 0.2), COMP1: 2, COMP2: 1 });
    const run = bench.run(0.006);
    expect(run.mean(bench.i('LED1'), 0.004, 0.006)).toBeCloseTo(0.01, 4);
    expect(run.min(bench.i('LED1'), 0.004, 0.006)).toBeGreaterThan(0.007);
    expect(run.max(bench.v('OPT'), 0.004, 0.006)).toBeCloseTo(1.3, 2);
  });

  test('ADIM at 100 Hz dims softly, and the CV loop has the gaps', () => {
    const bench = chipWith({ ADIM: pwm(100, 0.5), COMP1: 2, COMP2: 1.5 });
    const run = bench.run(0.02);
    expect(run.mean(bench.i('LED1'), 0.01, 0.02)).toBeCloseTo(0.025, 4);
    expect(run.at(bench.i('LED1'), 0.0149)).toBeCloseTo(0.05, 4);
    expect(run.at(bench.i('LED1'), 0.0199)).toBeCloseTo(0, 4);
    expect(run.at(bench.v('OPT'), 0.0151)).toBeCloseTo(1.3, 2);
    expect(run.at(bench.v('OPT'), 0.0153)).toBeCloseTo(1.8, 2);
  });

  test('ADIM sets the height of the pulses that PDIM makes', () => {
    const bench = chipWith({ ADIM: pwm(50e3, 0.5), PDIM: pwm(200, 0.4) });
    expect(bench.run(0.01).mean(bench.i('LED1'), 0.005, 0.01)).toBeCloseTo(0.01, 4);
  });

  describe.each(['PDIM', 'ADIM'])('%s', (pin) => {
    test.each([
      [null, 0],
      [0.4, 0],
      [1.5, 0.05],
    ])('at %s V gives %f A', (level, amps) => {
      const bench = chipWith({ [pin]: level });
      expect(bench.run(0.005).at(bench.i('LED1'))).toBeCloseTo(amps, 4);
    });

    test.each([
      [0.0295, []],
      [0.0305, ['standby']],
    ])('low for %f s reports %j, and the LEDs come back', (seconds, events) => {
      const bench = chipWith({ [pin]: pulse(3.3, 0, 0.005, 0.005 + seconds) });
      const run = bench.run(0.045);
      expect(reported(run)).toEqual(events);
      expect(run.at(bench.i('LED1'))).toBeCloseTo(0.05, 4);
    });
  });
});

describe('the two loops', () => {
  test.each(STRINGS)('the LED loop regulates %s when that is the lowest', (pin) => {
    const level = 0.176 + ((0.56 - 0.176) * (50 - 1)) / (200 - 1);
    const bench = chipWith({ ...allStrings(0.6), [pin]: level - 0.05, COMP1: 1.5 });
    expect(-bench.run(0.005).at(bench.i('COMP1')) / (720e-6 * 0.05)).toBeCloseTo(1, 1);
  });

  test('its level follows the dimmed current', () => {
    const level = 0.176 + ((0.56 - 0.176) * (50 - 1)) / (200 - 1);
    const bench = chipWith({ LED1: level, ADIM: pwm(50e3, 0.25), COMP1: 1.5 }, { iset: 80e3 });
    expect(Math.abs(bench.run(0.006).mean(bench.i('COMP1'), 0.005, 0.006))).toBeLessThan(1e-6);
  });

  test('while PDIM is high COMP1 drives OPT and COMP2 is pulled low, whatever FB does', () => {
    const bench = chipWith({ COMP1: 1.8, FB: pulse(1.2, 0.7, 0.001) });
    const run = bench.run(0.005);
    expect(run.at(bench.v('OPT'))).toBeCloseTo(1.5, 3);
    expect(run.at(bench.v('COMP2'))).toBeCloseTo(1, 3);
  });

  test('in a gap COMP2 drives OPT and COMP1 holds', () => {
    const bench = chipWith({ PDIM: pulse(3.3, 0, 0.005), LED1: 0.11, COMP1: null, FB: 1.3 });
    const run = bench.capacitor('COMP1', 'GND', 1e-6, 1.2).run(0.03);
    const held = run.at(bench.v('COMP1'), 0.005);
    expect(held).toBeCloseTo(1.2 + (90e-6 * 0.005) / 1e-6, 1);
    expect(run.at(bench.v('COMP1'))).toBeCloseTo(held, 3);
    expect(run.at(bench.v('OPT'))).toBeCloseTo(2.3, 2);
  });

  test('in CV mode COMP1 follows COMP2 without loading it', () => {
    const bench = chipWith({ PDIM: 0, COMP2: 1.9 }).capacitor('COMP1', 'GND', 2.2e-6);
    const run = bench.run(0.005);
    expect(run.at(bench.v('COMP1'))).toBeCloseTo(1.9, 3);
    expect(Math.abs(run.at(bench.i('COMP2'), 0.2e-3))).toBeLessThan(1e-6);
  });
});
