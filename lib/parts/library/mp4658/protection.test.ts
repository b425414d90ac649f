import { describe, expect, test } from 'vitest';
import { choose, clock, type Value } from '../../../solver/language';
import { pulse, pwm, reported } from '../../testing/stimuli';
import { allStrings, chipWith } from './testing/bench';

const CHANNELS = [1, 2, 3, 4];

/** What the pins show at the end of a run. */
function after(stop: number, ...setUp: Parameters<typeof chipWith>) {
  const bench = chipWith(...setUp);
  const run = bench.run(stop);
  return {
    run,
    events: reported(run),
    lit: CHANNELS.filter((n) => run.at(bench.i(`LED${n}`)) > 0.01),
    flag: run.at(bench.v('FF')) < 0.5,
    opt: Math.round(run.at(bench.v('OPT')) * 10) / 10,
    first: run.events[1],
  };
}

const HEALTHY = { events: [], lit: CHANNELS, flag: false };
const without = (channel: number) => CHANNELS.filter((n) => n !== channel);
const lowFor = (seconds: number, from: number): Value => pulse(3.3, 0, from, from + seconds);

describe('open string', () => {
  test.each(CHANNELS)('string %d is marked off, and the others are regulated', (n) => {
    const seen = after(0.05, { [`LED${n}`]: 0.09, OVP: pulse(2, 2.42, 0.005, 0.006) });
    expect(seen).toMatchObject({
      events: [`led-open ${n}`],
      lit: without(n),
      flag: true,
      opt: 2.3,
    });
    expect(seen.first.message).toMatch(
      new RegExp(`OVP rose above 2.4 V.*LED${n} was below 100 mV`),
    );
    expect(seen.first.pins).toEqual(['OVP', `LED${n}`]);
  });

  test.each([
    { OVP: 2.38, LED2: 0.09 },
    { OVP: 2.42, LED2: 0.11 },
  ])('not with %j', (drives) => {
    expect(after(0.01, drives)).toMatchObject(HEALTHY);
  });

  test.each([
    [2.22, 3.3],
    [2.18, 2.3],
  ])('with OVP back at %f V, OPT is %f V', (level, opt) => {
    expect(after(0.01, { OVP: pulse(2.5, level, 0.005) }).opt).toBe(opt);
  });

  test('with all four open the CV loop takes over', () => {
    const seen = after(0.01, { ...allStrings(0), OVP: pulse(2, 2.5, 0.005), FB: 1.1 });
    expect(seen).toMatchObject({ events: CHANNELS.map((n) => `led-open ${n}`), flag: true });
    expect(seen.opt).toBe(0.8);
    expect(seen.run.state()).toBe('All strings off, CV mode');
  });
});

describe('shorted string', () => {
  test.each(CHANNELS)('string %d is marked off after 5 ms above 5 V', (n) => {
    const seen = after(0.02, { [`LED${n}`]: pulse(1, 5.05, 0.005, 0.0101) });
    expect(seen).toMatchObject({ events: [`led-short ${n}`], lit: without(n), flag: true });
    expect(seen.first.message).toBe(
      `LED${n} stayed above 5 V for 5 ms (5.05 V), so string ${n} is off.`,
    );
  });

  test.each([
    ['just under the threshold', { LED2: 4.95 }],
    ['just short of the delay', { LED2: pulse(1, 20, 0.005, 0.0099) }],
    ['in bursts of 4 ms', { LED2: choose(clock(0.0045, 0.004), 20, 1) }],
    ['while the rail is in overvoltage', { LED2: 6.4, OVP: 2.45 }],
  ])('not %s', (_, drives) => {
    expect(after(0.02, drives)).toMatchObject(HEALTHY);
  });

  test('under PWM only on-time counts', () => {
    const { first } = after(0.04, { LED2: 9, PDIM: pwm(200, 0.15) });
    expect(first.kind).toBe('led-short');
    expect(first.time).toBeCloseTo(6 * 0.005 + (0.005 - 6 * 0.00075), 5);
  });

  test.each(['PDIM', 'ADIM'])(
    'a healthy pin that floats up in the gaps of %s is no short',
    (pin) => {
      const bench = chipWith({ [pin]: pwm(100, 0.3), LED2: null }).drive('LED2', 11, 200);
      expect(reported(bench.run(0.2))).toEqual([]);
    },
  );
});

describe('LEDx to ground', () => {
  test.each(CHANNELS)('LED%d low at full power for 30 ms ends in CV mode', (n) => {
    const seen = after(0.04, { [`LED${n}`]: pulse(1, 0.09, 0.005, 0.0355), FB: 1.3 });
    expect(seen).toMatchObject({ events: [`led-ground ${n}`], lit: [], flag: true, opt: 2.3 });
    expect(seen.first.message).toMatch(new RegExp(`LED${n} stayed below 100 mV.*COMP1.*30 ms`));
  });

  test.each([
    ['just short of the delay', { LED2: pulse(1, 0, 0.005, 0.0345) }],
    ['just over the threshold', { LED2: 0.11 }],
    ['with COMP1 short of saturation', { LED2: pulse(0, 1, 0.049), COMP1: 2.43 }],
  ])('not %s', (_, drives) => {
    expect(after(0.05, drives)).toMatchObject(HEALTHY);
  });

  test('under PWM only on-time counts, though the pin is high in each gap', () => {
    const bench = chipWith({ PDIM: pwm(200, 0.7), LED2: null, COMP1: 2.5 });
    const { events } = bench.drive('LED2', 1, 1e3).run(0.06);
    expect(events[1].kind).toBe('led-ground');
    expect(events[1].time).toBeCloseTo(8 * 0.005 + (0.03 - 8 * 0.0035), 4);
  });
});

describe.each([
  ['led-ground 2', { LED2: pulse(0, 1, 0.04) }],
  ['led-short 2', { LED2: pulse(9, 1, 0.04) }],
  ['led-open 2', { LED2: pulse(0, 1, 0.04), OVP: pulse(2.5, 2, 0.001) }],
])('recovery from %s', (fault, drives) => {
  test.each(['PDIM', 'ADIM'])('takes 30 ms of %s low', (pin) => {
    const brief = after(0.09, { ...drives, [pin]: lowFor(0.0295, 0.05) });
    expect(brief).toMatchObject({ events: [fault], flag: true });
    expect(brief.lit).not.toContain(2);
    expect(after(0.09, { ...drives, [pin]: lowFor(0.0305, 0.05) })).toMatchObject({
      ...HEALTHY,
      events: [fault, 'standby', 'recovered'],
    });
  });

  test('or an undervoltage', () => {
    const seen = after(0.06, { ...drives, VIN: pulse(12, 4, 0.05, 0.051) });
    expect(seen).toMatchObject({ ...HEALTHY, events: [fault, 'uvlo'] });
  });
});

describe.each([
  { cause: 'overvoltage', pin: 'OVP', usual: 2, safe: 2.98, fatal: 3.02 },
  { cause: 'feedback-open', pin: 'FB', usual: 1.2, safe: 0.51, fatal: 0.49 },
])('the latch on $pin', ({ cause, pin, usual, safe, fatal }) => {
  const blip = (level: number) => ({ [pin]: pulse(usual, level, 0.025, 0.026) });
  const LATCHED = { events: [cause, 'latch-off'], lit: [], flag: true, opt: 3.3 };

  test('holds after its cause is gone', () => {
    expect(after(0.03, blip(safe))).toMatchObject(HEALTHY);
    expect(after(0.03, blip(fatal))).toMatchObject(LATCHED);
  });

  test('is cleared by undervoltage, and not by dimming off', () => {
    expect(after(0.08, { ...blip(fatal), PDIM: lowFor(0.04, 0.03) })).toMatchObject(LATCHED);
    expect(after(0.04, { ...blip(fatal), VIN: pulse(12, 4.4, 0.03, 0.031) })).toMatchObject(
      LATCHED,
    );
    expect(after(0.04, { ...blip(fatal), VIN: pulse(12, 4.2, 0.03, 0.031) })).toMatchObject({
      ...HEALTHY,
      events: [...LATCHED.events, 'uvlo'],
    });
  });
});

test('a low FB is let pass for 20 ms after waking', () => {
  expect(after(0.03, { FB: pulse(0, 1.2, 0.0195) })).toMatchObject(HEALTHY);
  const { first } = after(0.03, { FB: pulse(0, 1.2, 0.0205) });
  expect(first.kind).toBe('feedback-open');
  expect(first.time).toBeCloseTo(0.02, 6);
});

describe('FB overvoltage', () => {
  test('holds OPT high in CV mode, for as long as it lasts', () => {
    expect(after(0.01, { PDIM: 0, FB: 1.48 })).toMatchObject({ events: [], flag: false, opt: 2.3 });
    const tripped = { events: ['overvoltage'], flag: true, opt: 3.3 };
    expect(after(0.01, { PDIM: 0, FB: 1.495 })).toMatchObject(tripped);
    const released = after(0.01, { PDIM: 0, FB: pulse(1.495, 1.46, 0.005) });
    expect(released).toMatchObject({ flag: false, opt: 2.3 });
  });

  test('is not armed while the LEDs are on, nor in the gaps of PWM', () => {
    const FB = pulse(1.2, 1.7, 0.001);
    expect(after(0.01, { FB })).toMatchObject(HEALTHY);
    expect(after(0.051, { FB, PDIM: pwm(100, 0.2) })).toMatchObject(HEALTHY);
  });
});

describe('thermal shutdown', () => {
  const quick = { iset: 80e3, values: { thermalTimeConstant: 0.01 } };

  // 0.8 A in the sinks, and 5 mW from VIN: 150 °C is reached with 1.947 V on the pins.
  test('comes from its own dissipation', () => {
    expect(after(0.1, allStrings(1.92), quick)).toMatchObject(HEALTHY);
    const { events, first } = after(0.1, allStrings(1.98), quick);
    expect(events.slice(0, 3)).toEqual(['over-temperature', 'recovered', 'over-temperature']);
    expect(first.message).toContain('The die rose above 150 °C');
  });

  test('takes the time that a 10 s pole gives', () => {
    const [ambient, rise] = [140, 80 * (0.8 * 4.5 + 0.005)];
    const seen = after(0.4, allStrings(4.5), { iset: 80e3, ambient });
    expect(seen).toMatchObject({ events: ['over-temperature'], lit: [], flag: true, opt: 3.3 });
    expect(seen.first.time / (-10 * Math.log(1 - (150 - ambient) / rise))).toBeCloseTo(1, 2);
  });

  test('does not end while the ambient is above 125 °C', () => {
    expect(after(0.2, allStrings(2), { ...quick, ambient: 126 }).events).toEqual([
      'over-temperature',
    ]);
    expect(after(0.2, allStrings(2), { ...quick, ambient: 123 }).events).toContain('recovered');
  });
});
