import { describe, expect, test } from 'vitest';
import type { Value } from '../../../solver/language';
import { Bench, ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { innoMux2 } from '.';

type Levels = Partial<Record<'VLED' | 'FBL' | 'VCV1' | 'FB1' | 'PWM' | 'ADIM' | 'VSENSE', Value>>;

/** The line sense needs 0.12 ms to see the 300 V. */
const RAMP_END = 45.12e-3;

/** The controller with both rails in regulation and no transformer. */
function controller(levels: Levels = {}, values: Record<string, string | number> = {}) {
  const bench = new Bench(innoMux2, { pins: { S: 'GND' }, values });
  const settled = { VLED: 40, FBL: 1, VCV1: 5.1, FB1: 1.22, PWM: 3.3, ADIM: 1.5, VSENSE: 0.6 };
  for (const [net, volts] of Object.entries({ ...settled, ...levels })) bench.drive(net, volts);
  return bench.drive('D', 300, 100).capacitor('BPS', 'GND', 1e-6);
}

describe('BPS', () => {
  test.each([
    [4.7, 'VLED', 'VCV1'],
    [4.8, 'VCV1', 'VLED'],
  ])('with VCV1 at %d V draws its 15 mA from %s', (VCV1, source, other) => {
    const bench = controller({ VCV1 });
    const run = bench.run(1e-3);
    expectNear(run.at(bench.i(source)), 15e-3);
    expect(Math.abs(run.at(bench.i(other)))).toBeLessThan(1e-6);
  });

  test('is 5 V, up to 50 mA', () => {
    const [light, heavy] = [200, 50].map((ohms) => {
      const bench = controller().resistor('BPS', 'GND', ohms);
      return bench.run(2e-3).at(bench.v('BPS'));
    });
    expectNear(light, 5, 0.01);
    // Under 3 V the chip's own draw is that of 200 Ω.
    expectNear(heavy, 0.05 / (1 / 50 + 1 / 200));
  });
});

describe('dimming', () => {
  test.each([
    [0.3, 0.3],
    [3.3, 1.5],
  ])('ADIM at %d V gives REFOUT %d V', (ADIM, volts) => {
    const bench = controller({ ADIM });
    expectNear(bench.run(1e-3).at(bench.v('REFOUT')), volts);
  });

  test('ENOUT is low until the ramp has ended, and then follows PWM', () => {
    const bench = controller({ PWM: pwm(200, 0.3) });
    const run = bench.run(0.06);
    expectNear(run.when(bench.v('ENOUT'), 2.5, 'rise'), RAMP_END, 0.002);
    const high = [0.0549, 0.0551, 0.0564, 0.0566].map((at) => run.at(bench.v('ENOUT'), at) > 2.5);
    expect(high).toEqual([false, true, true, false]);
  });

  test('filtered, the duty scales REFOUT, and ENOUT stays high until PWM is 10 ms low', () => {
    const bench = controller({ PWM: pulse(pwm(5e3, 0.4), 0, 0.06) }, { dimming: 'filtered' });
    const run = bench.run(0.075);
    expectNear(run.mean(bench.v('REFOUT'), 0.05, 0.06), 0.6);
    expectNear(run.when(bench.v('ENOUT'), 2.5, 'fall'), 0.05988 + 0.01);
  });
});

test('the ramp waits for 15 V on VLED', () => {
  const bench = controller({ VLED: pulse(14.9, 15.1, 2e-3) });
  const run = bench.run(3e-3);
  expect([run.state(1.9e-3), run.state()]).toEqual(['Bringing up VLED', 'Ramping']);
});

describe('rail faults', () => {
  const restart = (kind: string) => [kind, 'auto-restart'];
  test.each([
    ['FB1', 1.22, 1.35, 1e-3, []],
    ['FB1', 1.22, 1.36, 1e-3, restart('overvoltage')],
    ['FB1', 1.22, 2, 9e-6, []],
    ['FB1', 1.22, 2, 11e-6, restart('overvoltage')],
    ['FBL', 1, 1.445, 1e-3, []],
    ['FBL', 1, 1.46, 1e-3, restart('overvoltage')],
    ['FBL', 1, 0.055, 1e-3, []],
    ['FBL', 1, 0.045, 1e-3, restart('feedback-open')],
    ['VLED', 40, 7.6, 1e-3, []],
    ['VLED', 40, 7.4, 1e-3, restart('overload')],
  ])('%s from %d V to %d V for %d s gives %j', (pin, usual, level, seconds, events) => {
    const bench = controller({ [pin]: pulse(usual, level, 1e-3, 1e-3 + seconds) });
    expect(reported(bench.run(3e-3))).toEqual(events);
  });

  test('latch the switch off if that is the option', () => {
    const FB1 = ramp([1e-3, 1.22], [2e-3, 1.5], [3e-3, 1.22]);
    const run = controller({ FB1 }, { faultResponse: 'latch-off' }).run(4e-3);
    expect(reported(run)).toEqual(['overvoltage', 'latch-off']);
    expect(run.state()).toBe('Latched off');
  });
});
