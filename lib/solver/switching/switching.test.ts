import { describe, expect, test } from 'vitest';
import { above, clock, curve, during, heldFor, junction, latch, not, voltage } from '../language';
import type { Element, Point } from '../language';
import type { ElementEvent, RunOptions, SwitchingEntry, SwitchingEvent } from '../run';
import { simulate, Simulation } from '../simulation';
import { C, D, I, L, R, ramps, S, sine, V } from '../testing/elements';
import { ENGINES, expectNear, measurementsOf, onBothEngines, over } from '../testing/runs';
import { recurring } from './skipped';

/** Runs a circuit, and returns it with the whole log that its reader was given. */
function logged(elements: readonly Element[], options: RunOptions) {
  const log: SwitchingEntry[] = [];
  const switchingReader = { terminals: true, read: (entry: SwitchingEntry) => log.push(entry) };
  return { log, simulation: simulate({ elements }, { ...options, switchingReader }) };
}

/** Spells out the cycles that fast mode has skipped. */
const speltOut = (log: readonly SwitchingEntry[]): SwitchingEvent[] =>
  log.flatMap((entry) =>
    entry.type === 'skipped'
      ? Array.from({ length: entry.cycles }, (_, k) =>
          entry.events.map((event) => ({ ...event, time: event.time + k * entry.period })),
        ).flat()
      : entry,
  );

const afterStart = (log: readonly SwitchingEntry[]): SwitchingEvent[] =>
  speltOut(log).filter(({ cause }) => cause.type !== 'start');

const wordsOf = ({ id, from, to, cause }: SwitchingEvent): string =>
  `${id} ${from}>${to} ${cause.type === 'logic' ? cause.id : cause.type}`;

const ofElements = (events: readonly SwitchingEvent[]): ElementEvent[] =>
  events.filter((event) => event.type !== 'logic');

const timesOf = (events: readonly SwitchingEvent[]): number[] => events.map(({ time }) => time);
const voltsOf = ({ before, after }: ElementEvent) => [before?.volts ?? NaN, after?.volts ?? NaN];
const ampsOf = ({ before, after }: ElementEvent) => [before?.amps ?? NaN, after?.amps ?? NaN];

const [PERIOD, ON_TIME, DELAY] = [1e-5, 3e-6, 1e-6];
const [INPUT, BATTERY, HENRIES] = [12, 5, 1e-5];

/** It charges a battery, and its inductor runs dry in every cycle. */
const buck = [
  V('V1', 'in', '0', INPUT),
  S('S1', 'in', 'x', clock(PERIOD, ON_TIME, DELAY)),
  D('D1', '0', 'x'),
  L('L1', 'x', 'out', HENRIES),
  V('V2', 'out', '0', BATTERY),
];
const PEAK = ((INPUT - BATTERY) * ON_TIME) / HENRIES;
const DRY = (ON_TIME * INPUT) / BATTERY;
const BUCK_CYCLE = [
  'S1#clock0 0>1 schedule',
  'S1#choose0 0>1 S1#clock0',
  'S1#clock0 1>0 schedule',
  'S1#choose0 1>0 S1#clock0',
  'D1#curve0 0>1 commutation',
  'D1#curve0 1>0 threshold',
];

function expectBuckCycles(events: readonly SwitchingEvent[], count: number): void {
  const each = <T>(cycle: (start: number) => T[]): T[] =>
    Array.from({ length: count }, (_, k) => cycle(DELAY + k * PERIOD)).flat();
  expect(events.map(wordsOf)).toEqual(each(() => BUCK_CYCLE));
  const times = each((start) => [0, 0, ON_TIME, ON_TIME, ON_TIME, DRY].map((at) => start + at));
  expectNear(timesOf(events), times, 0, 2e-10);
  const elements = ofElements(events);
  const volts = each(() => [INPUT - BATTERY, 0, 0, INPUT, -INPUT, 0, 0, -BATTERY]);
  expectNear(elements.flatMap(voltsOf), volts, 0, 0.01);
  const amps = each(() => [0, 0, PEAK, 0, 0, PEAK, 0, 0]);
  expectNear(elements.flatMap(ampsOf), amps, 0, 1e-3);
}

onBothEngines(({ engine }) => {
  test('a buck logs its clock, its switch and its diode, with the volts and amps of each edge', () => {
    expectBuckCycles(afterStart(logged(buck, { engine, stop: 5 * PERIOD }).log), 5);
  });

  test('a rectifier conducts while the sine is above its battery', () => {
    const elements = [
      V('V1', 'in', '0', sine(10, 50)),
      D('D1', 'in', 'a'),
      R('R1', 'a', 'b', 100),
      V('V2', 'b', '0', 5),
    ];
    const events = afterStart(logged(elements, { engine, stop: 0.04 }).log);
    const cycle = ['D1#curve0 0>1 threshold', 'D1#curve0 1>0 threshold'];
    expect(events.map(wordsOf)).toEqual([...cycle, ...cycle]);
    const times = [30, 150, 390, 510].map((degrees) => degrees / 360 / 50);
    expectNear(timesOf(events), times, 0, 1e-6);
    expectNear(ofElements(events).flatMap(voltsOf), Array(8).fill(0), 0, 1e-3);
    expectNear(ofElements(events).flatMap(ampsOf), Array(8).fill(0), 0, 1e-4);
  });

  test('a relaxation oscillator switches at the thresholds of its comparator', () => {
    const discharging = above(voltage('c'), 6, 4);
    const elements = [
      I('I1', '0', 'c', 1e-3),
      C('C1', 'c', '0', 1e-6),
      S('S1', 'c', '0', discharging, { on: 1e3, off: 1e12 }),
    ];
    const events = afterStart(logged(elements, { engine, stop: 0.015 }).log);
    const cycle = [
      'S1#above0 0>1 threshold',
      'S1#choose0 0>1 S1#above0',
      'S1#above0 1>0 threshold',
      'S1#choose0 1>0 S1#above0',
    ];
    expect(events.map(wordsOf)).toEqual([...cycle, ...cycle]);
    // It rises at 1 V/ms, and falls from 6 V to 2 V on its way to 1 V, with RC = 1 ms.
    const fall = 1e-3 * Math.log(5);
    const edges = [6e-3, 6e-3 + fall, 10e-3 + fall, 10e-3 + 2 * fall];
    expectNear(timesOf(ofElements(events)), edges, 1e-5);
    expectNear(ofElements(events).flatMap(voltsOf), [6, 6, 2, 2, 6, 6, 2, 2], 1e-4);
    const amps = [0, 6e-3, 2e-3, 0, 0, 6e-3, 2e-3, 0];
    expectNear(ofElements(events).flatMap(ampsOf), amps, 1e-4, 1e-9);
  });

  test('logic names its cause through gates, and what is on from the start is logged at 0', () => {
    const early = during(0, 1e-3);
    const closed = latch({ set: heldFor(not(early), 2e-3), reset: during(4e-3) });
    const elements = [V('V1', 'a', '0', 1), S('S1', 'a', 'b', not(closed)), R('R1', 'b', '0', 1)];
    const events = speltOut(logged(elements, { engine, stop: 5e-3 }).log);
    expect(events.map(wordsOf)).toEqual([
      'S1#during1 0>1 start',
      'S1#choose0 0>1 start',
      'S1#during1 1>0 schedule',
      'S1#timer0 0>1 schedule',
      'S1#latch0 0>1 S1#timer0',
      'S1#choose0 1>0 S1#latch0',
      'S1#during0 0>1 schedule',
      'S1#latch0 1>0 S1#during0',
      'S1#choose0 0>1 S1#latch0',
    ]);
    expectNear(timesOf(events), [0, 0, 1e-3, 3e-3, 3e-3, 3e-3, 4e-3, 4e-3, 4e-3], 0, 1e-10);
  });

  test('a junction, a curve with two knees and a saturating inductor have their own states', () => {
    const shockley = { saturationAmps: 1e-12, thermalVolts: 0.025, ohms: 1 };
    const zener = { ...shockley, breakdown: { volts: 0.6, amps: 1e-4 } };
    const limiter = curve(voltage('a'), [
      [-0.2, -1],
      [0.8, 1],
    ]);
    const elements: Element[] = [
      V('V1', 'a', '0', ramps([0, -1], [2e-3, 1])),
      I('D1', 'a', '0', junction(voltage('a'), zener)),
      I('G1', 'a', '0', limiter),
      V('V2', 'b', '0', 1),
      {
        id: 'L1',
        part: 'L1',
        plus: 'b',
        minus: '0',
        kind: 'inductor',
        henries: 1e-3,
        saturation: { amps: 1.2, henries: 1e-4 },
      },
    ];
    const events = speltOut(logged(elements, { engine, stop: 2e-3 }).log);
    expect(events.map(wordsOf)).toEqual([
      'D1#junction0 0>-1 start',
      'D1#junction0 -1>0 threshold',
      'G1#curve0 0>1 threshold',
      'L1#saturation 0>1 threshold',
      'D1#junction0 0>1 threshold',
      'G1#curve0 1>2 threshold',
    ]);
    // A junction's table has a knot within a thermal voltage of 100 µA, which the ramp takes 25 µs for.
    const conducts = 1e-3 * (1 + 0.025 * Math.log(1e8));
    expectNear(timesOf(events), [0, 0.4e-3, 0.8e-3, 1.2e-3, conducts, 1.8e-3], 0, 25e-6);
  });
});

describe.each([
  ...ENGINES.map((engine) => ({ engine, mode: 'switching' as const, cycles: 40 })),
  { engine: 'piecewise' as const, mode: 'fast' as const, cycles: 2000 },
])('$engine in $mode mode', ({ cycles, ...settings }) => {
  const options = { ...settings, stop: cycles * PERIOD };

  test('pauses and replays in the middle of a run neither double an entry nor drop one', () => {
    const log: SwitchingEntry[] = [];
    const switchingReader = { terminals: true, read: (entry: SwitchingEntry) => log.push(entry) };
    const simulation = new Simulation({ elements: buck }, { ...options, switchingReader });
    // Each pause is on an edge of the clock, where an instant has begun and has not settled.
    for (let cycle = 0; cycle < cycles; cycle += cycles / 8) {
      simulation.advance(DELAY + cycle * PERIOD);
      simulation.valuesAt(simulation.time / 2, [voltage('x')]);
      simulation.switchingLog(simulation.time / 3, simulation.time);
    }
    simulation.advance(options.stop);
    expectBuckCycles(afterStart(log), cycles);
  });

  test('windows that are replayed one after another hold each event once', () => {
    const simulation = simulate({ elements: buck }, options);
    const onEdges = [0.2, 0.5].map((share) => DELAY + share * options.stop);
    const cuts = [0, 0.1234 * options.stop, ...onEdges, 0.7777 * options.stop, options.stop];
    const log = cuts
      .slice(1)
      .flatMap((to, k) => simulation.switchingLog(cuts[k], to, { terminals: true }));
    expectBuckCycles(afterStart(log), cycles);
  });

  test('a reader changes no result in its last digit', () => {
    const elements = [...buck.slice(0, -1), C('C1', 'out', '0', 1e-5), R('R1', 'out', '0', 10)];
    const measurements = measurementsOf([over('avg', voltage('out')), over('rms', voltage('x'))]);
    const plain = simulate({ elements }, { ...options, measurements });
    const { simulation } = logged(elements, { ...options, measurements });
    expect(simulation.measurements()).toEqual(plain.measurements());
    expect(simulation.audit()).toEqual(plain.audit());
  });
});

test('fast mode accounts for every turn-on, with its current, while an output rises', () => {
  const [stop, ohms, henries] = [0.05, 1, 1e-2];
  const elements = [...buck.slice(0, 3), L('L1', 'x', 'out', henries), R('R1', 'out', '0', ohms)];
  const { log, simulation } = logged(elements, { mode: 'fast', stop });
  const skipped = log.reduce(
    (sum, entry) => sum + (entry.type === 'skipped' ? entry.cycles : 0),
    0,
  );
  expect(skipped * PERIOD).toBeGreaterThan(0.8 * stop);
  expect(skipped * PERIOD).toBeCloseTo(simulation.audit().skipped * stop, 9);
  const isTurnOn = (entry: SwitchingEntry): entry is ElementEvent =>
    entry.type === 'switch' && entry.to === 1;
  expect(speltOut(log).filter(isTurnOn)).toHaveLength(Math.round(stop / PERIOD));

  // The valley current of an RL load that is chopped from rest.
  const decay = (seconds: number): number => Math.exp((-seconds * ohms) / henries);
  const settled =
    ((INPUT / ohms) * (decay(PERIOD - ON_TIME) - decay(PERIOD))) / (1 - decay(PERIOD));
  const valleyAt = ({ time }: ElementEvent): number => settled * (1 - decay(time - DELAY));
  const turnOns = log.filter(isTurnOn);
  expectNear(
    turnOns.map((event) => ampsOf(event)[1]),
    turnOns.map(valleyAt),
    2e-3,
    1e-5,
  );
  const handOvers = ofElements(log.filter((entry) => entry.type !== 'skipped')).filter(
    ({ element, to }) => element === 'D1' && to === 0,
  );
  expectNear(
    handOvers.map((event) => ampsOf(event)[0]),
    handOvers.map(valleyAt),
    2e-3,
    1e-5,
  );
});

test('fast mode logs nothing of the jumps that it throws away', () => {
  const stop = 0.02;
  // The output overshoots, and the inductor starts to run dry, which a forecast does not foresee.
  const filter = [L('L1', 'x', 'out', 1e-3), C('C1', 'out', '0', 1e-4), R('R1', 'out', '0', 100)];
  const elements = [...buck.slice(0, 3), ...filter];
  const events = speltOut(logged(elements, { mode: 'fast', stop }).log);
  const edges = events.filter(({ id }) => id === 'S1#choose0');
  const times = Array.from({ length: Math.round(stop / PERIOD) }, (_, k) => DELAY + k * PERIOD);
  expectNear(
    timesOf(edges),
    times.flatMap((on) => [on, on + ON_TIME]),
    0,
    2e-10,
  );
});

test('fast mode logs each knee that a slow ramp passes once, at its own time', () => {
  const stop = 0.02;
  const knees = Array.from({ length: 40 }, (_, k): Point => [(k + 0.5) / 40, (k * k) / 1e3]);
  const slow = [
    V('V3', 'r', '0', ramps([0, 0], [stop, 1])),
    I('G1', 'r', '0', curve(voltage('r'), knees)),
  ];
  const { log, simulation } = logged([...buck, ...slow], { mode: 'fast', stop });
  expect(simulation.audit().skipped).toBeGreaterThan(0.5);
  const passed = speltOut(log).filter(({ part }) => part === 'G1');
  expect(passed.map(({ to }) => to)).toEqual(knees.map((_, k) => k + 1));
  expectNear(
    timesOf(passed),
    knees.map(([volts]) => volts * stop),
    0,
    1e-9,
  );
});

test('a change that a cycle does not undo is not repeated for the skipped cycles', () => {
  const change = (element: string, from: number, to: number): ElementEvent => ({
    type: 'segment',
    time: 0,
    part: element,
    element,
    id: element,
    from,
    to,
    cause: { type: 'threshold' },
  });
  const pulse = [change('D1', 0, 1), change('D1', 1, 0)];
  const once = [change('D2', 0, 1), change('D1', 0, 1)];
  expect(recurring([pulse[0], once[0], pulse[1], once[1]])).toEqual(pulse);
});
