import { describe, expect, test } from 'vitest';
import { inlineRunner } from '../lib/analysis/batch';
import { runLoop } from '../lib/analysis/loop/run';
import { drawIml204dgSupply } from '../lib/design/sheets/iml204dg';
import { flawsOf } from '../lib/layout/testing/flaws';
import { compile, derivedValues, invertDerived } from '../lib/netlist';
import { expectNear } from '../lib/parts/testing/near';
import { iml204dgValues } from './sources/iml204dg-8-string';
import { open, run } from './testing/run';

const supply = open('iml204dg-8-string');
const STRINGS = [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `DS${n}`);
const STRING_AMPS = (320 * 1.5) / 8.06e3;
const CV_VOLTS = 1.21 * (1 + 31.6 / 10);
const HEADROOM = 0.5;
/** The strings are lit and the rails settled. */
const SETTLED = 0.06;

/** The rail that a string needs, from the equation of a white LED. */
const railFor = (count: number, amps = STRING_AMPS) =>
  count * (3.05 + 0.09 * Math.log(amps / 0.08) + 0.16 * (amps / 0.08 - 1)) + HEADROOM;

type Run = ReturnType<typeof run>;
const cold = (set: string[], stop = 0.07) => run(supply, { stop, set });

let settled: Run | undefined;
/** Goes on from the settled supply. */
function after(changes: { set?: string[]; faults?: string[] }, stop: number) {
  settled ??= cold([], SETTLED);
  return run(supply, { ...changes, stop, resume: { from: settled.simulation, at: SETTLED } });
}

const eventsOf = ({ simulation }: Run) =>
  simulation.events
    .filter(({ kind }) => kind !== 'power-on')
    .map(({ part, kind, channel }) => [part, kind, channel ?? ''].join(' ').trim());

function expectRegulated(result: Run, strings = ['DS1', 'DS8'], amps = STRING_AMPS) {
  expectNear(result.mean('v(VCV1)'), CV_VOLTS, 0.01);
  for (const string of strings) expectNear(result.mean(`i(${string})`), amps, 0.01);
}

describe('from cold', () => {
  test.each([90, 265])('at %d V: VLED, then detection on a ramp, then light', (volts) => {
    const result = cold([`V1=${volts}`]);
    expect(eventsOf(result)).toEqual([]);
    const awake = result.simulation.events.at(-1)!.time;

    const detecting = [awake, awake + 0.02] as const;
    expect(result.over('v(VSENSE)', ...detecting).max).toBeLessThan(0.01);
    expect(result.over('v(VLED)', awake + 0.004, awake + 0.005).min).toBeGreaterThan(14.5);
    expect(result.over('v(VCV1)', awake + 0.004, awake + 0.005).max).toBeLessThan(0.3 * CV_VOLTS);
    const dark = result.over('i(DS1)', awake, awake + 0.045);
    expectNear(dark.max, 100e-6, 0.02);
    expect(result.over('v(VCV1)', awake + 0.044, awake + 0.045).min).toBeGreaterThan(
      0.9 * CV_VOLTS,
    );

    expectRegulated(result, STRINGS);
    expectNear(result.mean('v(VLED)'), railFor(13), 0.005);
    expectNear(result.mean('v(VSENSE)'), HEADROOM, 0.02);
    expect(result.over('v(DRAIN,PGND)', 0).max).toBeLessThan(0.9 * 650);
  });

  test.each([6.04e3, 24e3])('R1 at %d Ω sets the strings of U1 alone', (ohms) => {
    const result = cold([`R1=${ohms}`, 'V1=90'], 0.075);
    expectRegulated(result, ['DS1', 'DS4'], (320 * 1.5) / ohms);
    expectNear(result.mean('i(DS5)'), STRING_AMPS, 0.01);
  });

  test.each([10, 15])('with %d LEDs in every string', (count) => {
    const result = cold(
      STRINGS.map((string) => `${string}.count=${count}`),
      0.08,
    );
    expectRegulated(result);
    expectNear(result.mean('v(VLED)'), railFor(count), 0.005);
    expect(eventsOf(result)).toEqual([]);
  });

  test.each([
    ['DS2', 14],
    ['DS7', 14],
    ['DS7', 15],
  ])('the cascade follows %s when that has %d LEDs', (string, count) => {
    const result = cold([`${string}.count=${count}`], 0.075);
    expectNear(result.mean('v(VLED)'), railFor(count), 0.005);
    expectRegulated(result, ['DS1', 'DS8', string]);
    expect(eventsOf(result)).toEqual([]);
  });
});

describe('dimming', () => {
  test.each([
    [200, 0.3],
    [100, 0.02],
    [27e3, 0.13],
  ])('by PWM at %d Hz and %d has both chips in phase', (hertz, duty) => {
    const result = cold([`V2.frequency=${hertz}`, `V2.duty=${duty}`], duty < 0.1 ? 0.2 : 0.09);
    expectRegulated(result, ['DS1', 'DS8'], duty * STRING_AMPS);
    const edge = result.simulation.time - 0.01;
    const within = (from: number, to: number) => [edge + from / hertz, edge + to / hertz] as const;
    for (const signal of ['i(DS1)', 'i(DS8)']) {
      expectNear(result.over(signal, ...within(0.001, duty - 0.001)).min, STRING_AMPS, 0.01);
      expect(result.over(signal, ...within(duty + 0.001, 0.999)).max).toBeLessThan(1e-6);
    }
    expect(eventsOf(result)).toEqual([]);
  });

  test('analog lowers current and rail with no gaps, and comes back', () => {
    const result = after({ set: ['V3=0.15@60m', 'V3=1.5@90m'] }, 0.12);
    const dimmed = result.over('i(DS8)', 0.08, 0.0899);
    for (const amps of [dimmed.min, dimmed.max]) expectNear(amps, 0.1 * STRING_AMPS, 0.01);
    expectNear(result.over('v(VLED)', 0.08, 0.09).mean, railFor(13, 0.1 * STRING_AMPS), 0.005);
    expectRegulated(result);
    expect(eventsOf(result)).toEqual([]);
  });

  test('filtered turns the duty into a steady current', () => {
    const result = cold(['U3.dimming=filtered', 'V2.frequency=20k', 'V2.duty=0.4']);
    expectRegulated(result, ['DS1', 'DS8'], 0.4 * STRING_AMPS);
    expectNear(result.over('i(DS8)').min, 0.4 * STRING_AMPS, 0.01);
  });

  test('off gives standby, which keeps 5 V, and on ends it', () => {
    const result = after({ set: ['V2.duty=0@60m', 'V2.duty=1@90m'] }, 0.105);
    expect(eventsOf(result).sort()).toEqual(['U1 standby', 'U2 standby']);
    expectNear(result.over('v(VCV1)', 0.08, 0.09).mean, CV_VOLTS, 0.01);
    expectRegulated(result);
  });
});

test.each([
  [90, 1],
  [90, 0.5],
  [265, 0.5],
])('a 0–100–0% load step at %d V and a duty of %d keeps 5 V within 5%', (volts, duty) => {
  const steps = ['I1=0', 'I1=2.5@70.1m', 'I1=0@81m'];
  const result = cold([`V1=${volts}`, `V2.duty=${duty}`, ...steps], 0.095);
  const { min, max } = result.over('v(VCV1)', 0.065);
  for (const extreme of [min, max]) expectNear(extreme, CV_VOLTS, 0.05);
  expectNear(result.over('i(DS8)', 0.07, 0.09).mean, duty * STRING_AMPS, 0.01);
  expect(eventsOf(result)).toEqual([]);
});

describe('a fault on a string', () => {
  test.each([
    ['DS2', 'open', 'U1 led-open 2', /ICC2 stayed below 100 mV for 1 ms/],
    ['DS7', 'open', 'U2 led-open 3', /ICC3 stayed below 100 mV for 1 ms/],
    ['DS2', 'short', 'U1 led-short 2', /ICC2.*stayed above 9 V for 1 ms/],
    ['DS7', 'short=4', 'U2 led-short 3', /ICC3.*stayed above 9 V for 1 ms/],
  ])('%s %s turns off that string alone', (string, fault, event, cause) => {
    const result = after({ faults: [`${string}:${fault}@60m`] }, 0.09);
    expect(eventsOf(result)).toEqual([event]);
    expect(result.simulation.events.at(-1)!.message).toMatch(cause);
    expect(result.over(`i(${string}.K)`).rms).toBeLessThan(1e-6);
    expectRegulated(result);
    expectNear(result.mean('v(VLED)'), railFor(13), 0.005);
  });

  test('two shorted LEDs are under the limit, and the string stays lit', () => {
    const result = after({ faults: ['DS2:short=2@60m'] }, 0.075);
    expect(eventsOf(result)).toEqual([]);
    expectRegulated(result, ['DS2']);
  });

  test('a string that is open from cold is disabled at 85% of the highest rail', () => {
    const result = run(supply, { stop: 0.075, faults: ['DS6:open'] });
    expect(eventsOf(result)).toEqual(['U2 led-open 2']);
    const { time } = result.simulation.events.at(-1)!;
    expectNear(result.over('v(VLED)', time - 1e-4, time).mean, 20e-6 * 2.05e6, 0.01);
    expectRegulated(result);
  });

  test('a string that is shorted from cold holds the rail down until it is mended', () => {
    const result = run(supply, { stop: 0.12, faults: ['DS2:short@0..70m'] });
    expect(eventsOf(result)).toEqual(['U1 led-short 2', 'U1 recovered']);
    expectNear(result.over('i(U1.ICC2)', 0.06, 0.069).mean, 0.1 * STRING_AMPS, 0.01);
    // The winding alone takes it to about 17/3 of the CV rail.
    expect(result.over('v(VLED)', 0, 0.069).max).toBeLessThan((1.1 * CV_VOLTS * 17) / 3);
    expectRegulated(result, ['DS2', 'DS8']);
  });

  test('a cathode at ground counts as open, and stays lit past its sink', () => {
    const result = after({ faults: ['U1.ICC2:ground@60m'] }, 0.09);
    expect(eventsOf(result)).toEqual(['U1 led-open 2']);
    expect(result.mean('i(DS2)')).toBeGreaterThan(STRING_AMPS);
  });

  test('with a power limit on the LED rail, that restarts the supply', () => {
    const request = { set: ['U3.ledRateLimit=50k'], faults: ['U1.ICC2:ground@65m'], stop: 0.08 };
    const result = run(supply, request);
    expect(eventsOf(result).slice(0, 2)).toEqual(['U3 power-limit', 'U3 auto-restart']);
    expect(result.eventsOf('U3')[0].time).toBeGreaterThan(0.065);
  });

  test('a short on IS darkens the strings until it is removed', () => {
    const result = after({ faults: ['R1:short@60m..70m'] }, 0.1);
    expect(eventsOf(result)).toEqual(['U1 overload', 'U1 recovered']);
    expect(result.over('i(DS1)', 0.061, 0.069).max).toBeLessThan(1e-6);
    expectRegulated(result);
  });
});

describe('a fault on a rail', () => {
  test.each([
    [{ faults: ['VCV1:ground@60m'] }, 'overload', /FB1 was below 1.09 V.*32 switching cycles/],
    [{ faults: ['VLED:ground@60m'] }, 'overload', /VLED stayed below 7.5 V/],
    [{ set: ['I1=12@60m'] }, 'overload', /FB1 was below 1.09 V.*32 switching cycles/],
    [{ faults: ['R2:open@60m'] }, 'overload', /FB1 was below 1.09 V/],
    [{ faults: ['R3:open@60m'] }, 'overvoltage', /FB1 stayed above 1.36 V/],
    [{ faults: ['R4:open@60m'] }, 'feedback-open', /FBL stayed below 50 mV/],
    [{ faults: ['R5:open@60m'] }, 'overvoltage', /FBL stayed above 1.45 V/],
  ])('%j stops the supply', (changes, kind, cause) => {
    const result = after(changes, 0.075);
    const [first, second] = result.eventsOf('U3');
    expect([first.kind, second.kind]).toEqual([kind, 'auto-restart']);
    expect(first.message).toMatch(cause);
    expect(result.over('i(U3)').max).toBeLessThan(1e-3);
    expect(result.over('i(DS1)').max).toBeLessThan(1e-6);
  });

  test('LEDs that take more than the transformer gives are an overload', () => {
    const result = cold(['R1=4k', 'R6=4k', 'V1=90']);
    expect(eventsOf(result).slice(0, 2)).toEqual(['U3 overload', 'U3 auto-restart']);
    expect(result.eventsOf('U3')[0].message).toMatch(/VLED was below.*the LED rail/);
  });

  test('once it is removed, the supply is back after the 3.5 s of an auto-restart', () => {
    const result = after({ faults: ['VCV1:ground@60m..70m'] }, 3.64);
    const kinds = result.eventsOf('U3').map(({ kind }) => kind);
    expect([kinds[0], kinds.at(-1)]).toEqual(['overload', 'recovered']);
    expect(result.over('v(VCV1)', 3.54, 3.55).max).toBeLessThan(0.1);
    expectRegulated(result);
  });
});

test('each pulse feeds one output, and the rates carry the power', () => {
  const result = after({}, 0.07);
  const pulseJoules = 0.5 * 350e-6 * 1.7 ** 2;
  const ledWatts = 8 * STRING_AMPS * railFor(13);
  expectNear(result.mean('pulserate(U3.LED)'), ledWatts / pulseJoules, 0.2);
  expectNear(result.mean('pulserate(U3.CV1)'), (2.5 * CV_VOLTS) / pulseJoules, 0.2);
  expect(result.over('feeding(U3.CV1) + feeding(U3.LED)').max).toBe(1);
});

test('the inspector gives what the resistors set, and the resistor for a wanted value', () => {
  const { netlist } = compile(supply);
  const at = (ref: string) => derivedValues(netlist, ref)[0];
  expectNear(at('R1').value, STRING_AMPS);
  expectNear(at('R7').value, 41);
  expectNear(at('R2').value, CV_VOLTS);
  expectNear(at('R4').value, 48.4);
  expect(invertDerived(netlist, at('R6'), 0.1).value).toMatchObject({ ref: 'R6', value: 4750 });
});

test.each([
  [[1], [4]],
  [[2], [2]],
  [[3], [1]],
  [
    [4, 3, 2],
    [1, 1, 2],
  ],
])('the drawing with %j strings a chip is neat, and runs', (counts, sinksEach) => {
  const [driver] = iml204dgValues.drivers;
  const drivers = counts.map((count) => ({
    ...driver,
    strings: driver.strings.slice(0, count),
    currentResistor: { resistance: 16e3 },
  }));
  const schematic = drawIml204dgSupply({ ...iml204dgValues, drivers }).finish({});
  expect(flawsOf(schematic)).toEqual([]);
  expect(compile(schematic).diagnostics).toEqual([]);

  const result = run(schematic, { stop: 0.075 });
  const wanted = counts.flatMap((count, chip) => Array(count).fill(0.03 * sinksEach[chip]));
  wanted.forEach((amps, index) => expectNear(result.mean(`i(DS${index + 1})`), amps, 0.01));
  expect(eventsOf(result)).toEqual([]);
});

test('the headroom loop at LP1 is the integrator of the InnoMux2-BL, 800 s⁻¹', async () => {
  const request = { stop: 0.1, at: 'LP1', from: 80, to: 200, points: 2, amplitude: 0.05 };
  const gain = await runLoop({ schematic: supply }, request, inlineRunner);
  expectNear(gain.crossoverHz!, 800 / (2 * Math.PI), 0.05);
  expectNear(gain.phaseMarginDeg!, 90, 0.05);
});
