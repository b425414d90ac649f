import { describe, expect, test } from 'vitest';
import { ramp } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { iml204dg } from '.';
import { driver, FULL_AMPS, ICC, runDriver } from './testing/bench';

const ALL = [true, true, true, true];
const NONE = [false, false, false, false];

describe('current', () => {
  test.each([
    [4e3, 1.5],
    [8.06e3, 1.5],
    [24e3, 1.5],
    [8e3, 0.75],
    [8e3, 0.045],
  ])('is 320 × REF ÷ R with %d Ω and %d V', (ohms, REF) => {
    for (const amps of runDriver({ ohms, REF }, 1e-3).sinks()) expectNear(amps, (320 * REF) / ohms);
  });

  test('is none with REF at zero, which is no fault', () => {
    const run = runDriver({ REF: 0 }, 2e-3);
    expect(Math.abs(run.sinks()[0])).toBeLessThan(1e-6);
    expect(reported(run)).toEqual([]);
  });

  test('falls off as through 2.5 Ω under the compliance voltage', () => {
    const [first, second] = runDriver({ ohms: 4e3, ICC1: 0.2, ICC2: 0.31 }, 1e-3).sinks();
    expectNear(first, 0.08);
    expectNear(second, 0.12);
  });

  test('adds up on ganged pins', () => {
    const pins = { ICC2: 'ICC1', ICC3: 'ICC1' };
    const bench = driver({ pins, ICC1: null, ICC2: null, ICC3: null }).drive('ICC1', 2.3, 10);
    expectNear(bench.run(1e-3).at(bench.v('ICC1')), 2.3 - 10 * 3 * FULL_AMPS, 0.002);
  });
});

describe('EN', () => {
  test.each([
    [1.45, NONE],
    [1.55, ALL],
  ])('at %d V', (EN, lit) => expect(runDriver({ EN }, 1e-3).lit()).toEqual(lit));

  test.each([
    [100, 0.02],
    [200, 0.5],
    [27e3, 0.13],
  ])('at %d Hz and a duty of %d dims all strings in phase with it', (hertz, duty) => {
    const run = runDriver({ EN: pwm(hertz, duty) }, 10 / hertz);
    for (const pin of ICC) expectNear(run.mean(run.bench.i(pin), 5 / hertz), duty * FULL_AMPS);
    const lit = [-0.005, 0.005, duty - 0.005, duty + 0.005].map((at) => run.lit((8 + at) / hertz));
    expect(lit).toEqual([NONE, ALL, ALL, NONE]);
    expect(reported(run)).toEqual([]);
  });

  test('low for less than 25 ms is a gap of dimming', () => {
    const run = runDriver({ EN: pulse(5, 0, 1e-3, 25.5e-3) }, 0.03);
    expectNear(run.sense(0.025), 0.5);
    expect(reported(run)).toEqual([]);
  });

  test('low for longer is standby with VSENSE high, until it rises', () => {
    const run = runDriver({ EN: pulse(5, 0, 1e-3, 0.028) }, 0.0281);
    expect(reported(run)).toEqual(['standby']);
    expect([run.state(0.0265), run.state()]).toEqual(['Standby', 'Running']);
    expectNear(run.sense(0.0265), 5);
    expectNear(run.sense(), 0.5);
    expectNear(run.sinks()[0], FULL_AMPS);
  });
});

describe('VSENSE', () => {
  test.each([...ICC, 'EXT'])('follows %s when that is lowest', (pin) => {
    expectNear(runDriver({ [pin]: 0.35 }, 1e-3).sense(), 0.35);
  });

  test('goes no higher than BP', () => {
    expectNear(runDriver({ ICC1: 7, ICC2: 7, ICC3: 7, ICC4: 7, EXT: 6 }, 1e-3).sense(), 5);
  });

  test.each(['ICC3', 'FAR3'])('of a cascade is the lowest of eight pins, here %s', (lowest) => {
    const far = ['FAR1', 'FAR2', 'FAR3', 'FAR4'];
    const bench = driver({ EXT: null, ICC3: lowest === 'ICC3' ? 0.3 : 0.5 });
    const pins = { GND2: 'GND', VSENSE: 'EXT', EXT: 'BP', IS: 'IS2', VLED: 'VLED2' };
    bench.add('U2', iml204dg, {
      pins: { ...pins, ...Object.fromEntries(ICC.map((pin, index) => [pin, far[index]])) },
    });
    for (const net of far) bench.drive(net, net === lowest ? 0.3 : 0.6);
    bench.resistor('IS2', 'GND', 8e3).resistor('RAIL', 'VLED2', 2e6);
    expectNear(bench.run(1e-3).at(bench.v('VSENSE')), 0.3);
  });
});

describe('BP', () => {
  test('under 3.8 V leaves the sinks off and VSENSE open', () => {
    const bench = driver({ BP: 3.75 }).drive('VSENSE', 2, 1e3);
    const run = bench.run(1e-3);
    expect(run.state()).toBe('Reset');
    expect(run.at(bench.i('ICC1'))).toBeLessThan(1e-6);
    expectNear(run.at(bench.v('VSENSE')), 2);
  });

  test('over 3.8 V runs the chip', () => expect(runDriver({ BP: 3.85 }, 1e-3).lit()).toEqual(ALL));

  test.each([
    [3.75, ['led-short 2'], false],
    [3.65, ['led-short 2', 'uvlo'], true],
  ])('dipping to %d V', (dip, events, litAgain) => {
    const BP = ramp([4e-3, 5], [4.5e-3, dip], [5e-3, 5]);
    const run = runDriver({ BP, ICC2: pulse(0.5, 12, 1e-3, 3e-3) }, 6e-3);
    expect(reported(run)).toEqual(events);
    expect(run.lit()[1]).toBe(litAgain);
  });
});
