import { describe, expect, test } from 'vitest';
import {
  above,
  all,
  any,
  below,
  choose,
  clamp,
  clock,
  counter,
  current,
  curve,
  divide,
  during,
  flipFlop,
  held,
  heldFor,
  integral,
  junction,
  lag,
  latch,
  laterCondition,
  math,
  max,
  min,
  multiply,
  not,
  sampled,
  scale,
  simulate,
  sum,
  time,
  timer,
  toSignal,
  voltage,
  wave,
  type Circuit,
  type Condition,
  type Element,
  type Measurement,
  type Signal,
  type Value,
} from '../../solver';
import { writeDeck } from '..';
import { runNgspice } from '../testing/ngspice';
import { deckFrom, expectClose, messagesOf, runDeck } from '../testing/run';

const STOP = 1e-3;
const ends = (id: string, plus: string, minus = '0', part = id) => ({ id, part, plus, minus });
const source = (node: string, value: Value, part = node): Element => ({
  ...ends(`v ${node}`, node, '0', part),
  kind: 'voltage',
  value: toSignal(value),
});
const resistor = (id: string, plus: string, minus: string, ohms: number): Element => ({
  ...ends(id, plus, minus),
  kind: 'resistor',
  ohms,
});
const mean = (name: string, signal: Signal): Measurement => ({ kind: 'avg', name, signal });

/** ngspice and our own reader must both find the values in the exported deck. */
function expectExported(
  circuit: Circuit,
  measures: Measurement[],
  expected: Record<string, number>,
) {
  const partTypes = new Map([['U1', 'chip']]);
  const deck = writeDeck(circuit, { title: 'Test', stop: STOP, measures, partTypes });
  expect(messagesOf(deck, 'warning')).toBe('');
  expectClose(runNgspice(deck), expected, 3e-3);
  expectClose(runDeck(deck), expected, 0.011);
  // With a line added they are subcircuits like any other, and are solved element by element.
  const altered = deck.replaceAll('.ends', '.param altered=1\n.ends');
  expect(deckFrom(altered).circuit.outputs).toEqual([]);
  expectClose(runDeck(altered), expected, 3e-3);
}

/** Each signal drives a node of its own from inside a subcircuit, and has a known mean. */
function expectMeans(cases: Record<string, readonly [Signal, number]>) {
  const ramp = source('ramp', scale(time, 1 / STOP));
  const entries = Object.entries(cases);
  const elements = [
    ramp,
    ...entries.map(([name, [signal]]) => source(`out ${name}`, signal, 'U1')),
  ];
  const measures = entries.map(([name]) => mean(name, voltage(`out ${name}`)));
  const expected = Object.fromEntries(entries.map(([name, [, value]]) => [name, value]));
  expectClose(
    simulate({ elements }, { stop: STOP, measurements: measures }).measurements(),
    expected,
    0.011,
  );
  expectExported({ elements }, measures, expected);
}

/** Rises from 0 to 1 over the run. */
const x = voltage('ramp');
const duty = (condition: Condition) => choose(condition, 1, 0);
const span = (from: number, to = Infinity) => during(from * STOP, to * STOP);
const tenths = clock(STOP / 10, STOP / 40, STOP / 20);

describe('signals', () => {
  test('piecewise-linear', () =>
    expectMeans({
      line: [sum(2, scale(x, -3)), 0.5],
      least: [min(x, 0.5, 2), 0.375],
      most: [max(x, 0.5), 0.625],
      clamped: [clamp(x, 0.25, 0.5), 0.40625],
      bent: [curve(x, [[0.5, 1]], { slopeBelow: -2, slopeAbove: 4 }), 1.75],
    }));

  test('functions', () =>
    expectMeans({
      product: [multiply(x, x), 1 / 3],
      quotient: [divide(1, sum(x, 1)), Math.LN2],
      cube: [math('power', sum(x, -1), 3), -0.25],
      root: [math('power', sum(x, 1), 0.5), (2 / 3) * (2 ** 1.5 - 1)],
      growth: [math('exp', x), Math.E - 1],
      stairs: [math('floor', scale(x, 4)), 1.5],
      diode: [
        junction(x, { saturationAmps: 1e-3, thermalVolts: 0.5, ohms: 0 }),
        1e-3 * ((Math.E ** 2 - 1) / 2 - 1),
      ],
    }));

  test('waveforms', () => {
    const pulse = {
      shape: 'pulse',
      low: 1,
      high: 3,
      delay: 0,
      rise: 0,
      fall: 0,
      period: STOP / 4,
    } as const;
    const points = [
      [0, 0],
      [STOP / 4, 0],
      [STOP / 4, 2],
      [STOP / 2, 0],
    ] as const;
    expectMeans({
      square: [wave({ ...pulse, width: STOP / 16 }), 1.5],
      twice: [wave({ ...pulse, width: STOP / 8, cycles: 2 }), 1.5],
      triangle: [wave({ ...pulse, rise: STOP / 8, fall: STOP / 8, width: 0 }), 2],
      step: [wave({ ...pulse, delay: STOP / 4, width: Infinity, period: Infinity }), 2.5],
      teeth: [wave({ shape: 'piecewise', points, repeatFrom: 0 }), 0.5],
      arch: [
        wave({ shape: 'sine', amplitude: 1, hertz: 0.5 / STOP, delay: 0, damping: 0, phase: 0 }),
        2 / Math.PI,
      ],
      approach: [wave({ shape: 'approach', amplitude: 1, delay: 0, seconds: STOP }), 1 / Math.E],
    });
  });

  test('memory', () =>
    expectMeans({
      restarted: [integral(1 / STOP, { initial: 2, reset: span(0.5, 0.75) }), 2 + 0.125 + 0.03125],
      filtered: [lag(1, STOP), 1 / Math.E],
      slow: [held(multiply(x, x), 2e-6), 1 / 3],
      sample: [sampled(x, span(0.5, 0.6), { initial: 3 }), 1.75],
      cleared: [sampled(x, span(0.2, 0.9), { reset: span(0.6, 0.7) }), 0.08],
      count: [counter(tenths), 5],
      period: [sampled(integral(1 / STOP, { reset: tenths }), tenths), 0.05 * 0.1 + 0.075 * 0.85],
    }));
});

describe('conditions', () => {
  test('comparators, gates and timers', () => {
    const peak = min(scale(x, 2), sum(2, scale(x, -2)));
    expectMeans({
      hysteresis: [duty(above(peak, 0.8, 0.6)), 0.5],
      under: [duty(below(peak, 0.2, 0.4)), 0.4],
      gates: [duty(any(all(span(0.1), not(span(0.3))), span(0.9))), 0.3],
      clocked: [duty(tenths), 0.25],
      persisted: [duty(heldFor(span(0.2, 0.7), 0.1 * STOP)), 0.4],
      totalled: [duty(timer({ run: tenths, reset: span(0.9), seconds: 0.06 * STOP })), 0.64],
    });
  });

  test('in ngspice a comparator takes no notice of rounding errors, but sees a microvolt', () => {
    const level = (volts: number) => choose(above(voltage(`in${volts}`), 0), 1, 0);
    const circuit = { elements: [1e-15, 1e-6].map((volts) => source(`in${volts}`, volts)) };
    const measures = [mean('rounding', level(1e-15)), mean('microvolt', level(1e-6))];
    const deck = writeDeck(circuit, { title: 'Test', stop: STOP, measures });
    expectClose(runNgspice(deck), { rounding: 0, microvolt: 1 });
  });

  test('latches and flip-flops', () => {
    const toggle: Condition = flipFlop({ data: laterCondition(() => not(toggle)), clock: tenths });
    const tick: Condition = timer({
      run: span(0),
      reset: laterCondition(() => tick),
      seconds: 0.3 * STOP,
    });
    expectMeans({
      latched: [duty(latch({ set: span(0.1, 0.8), reset: span(0.5, 0.9) })), 0.4],
      atstart: [duty(not(latch({ set: below(sum(x, 1), 0.5), reset: span(2) }))), 1],
      halved: [duty(toggle), 0.5],
      taken: [duty(flipFlop({ data: span(0.2, 0.56), clock: tenths, reset: span(0.6) })), 0.35],
      // The timer resets itself, so its pulses take no time at all.
      ticks: [counter(tick), 0.3 + 0.6 + 0.3],
      caught: [duty(latch({ set: tick, reset: span(2) })), 0.7],
    });
  });
});

describe('elements', () => {
  test('stored energy, coupling, saturation, an island and currents across subcircuits', () => {
    const circuit: Circuit = {
      elements: [
        { ...ends('C1', 'held', '0', 'U1'), kind: 'capacitor', farads: 1e-6, initial: 2 },
        resistor('R1', 'held', '0', 1e3),
        source('in', 1),
        {
          ...ends('L1', 'in'),
          kind: 'inductor',
          henries: 1e-3,
          saturation: { amps: 0.5, henries: 1e-4 },
        },
        { ...ends('L2', 'in'), kind: 'inductor', henries: 1e-3 },
        { ...ends('L3', 'a', 'b'), kind: 'inductor', henries: 4e-3 },
        resistor('R2', 'a', 'b', 1e5),
      ],
      couplings: [{ part: 'T1', inductors: ['L2', 'L3'], k: 0.9 }],
    };
    const measures = [
      mean('ic', current('C1')),
      mean('il', current('L1')),
      mean('vs', voltage('a', 'b')),
    ];
    expectExported(circuit, measures, { ic: -2e-3 * (1 - 1 / Math.E), il: 1.625, vs: 1.8 });
  });

  test('any name is harmless, readable and kept apart from the others', () => {
    const names = [
      'a',
      'A',
      'a b',
      'a_b',
      'gnd',
      'time',
      '=1+1',
      '<b>x</b>',
      'a"b)',
      '__proto__',
      'Ток',
      '+5V',
      '-5V',
      '00',
      'x\n.control\nshell false\n.endc',
      'y\\\\',
    ];
    const elements = names.flatMap((name, index) => [
      source(name, index + 1),
      resistor(name, name, '0', 1e6),
    ]);
    const measures = names.map((name, index) => mean(`m${index}`, current(name)));
    const deck = writeDeck({ elements }, { title: '.include x\n*#quit', stop: STOP, measures });
    const expected = Object.fromEntries(names.map((_, index) => [`m${index}`, (index + 1) / 1e6]));
    expectClose(runNgspice(deck), expected);
    expectClose(runDeck(deck), expected);
    expect(deck).toContain('is the net Ток');
    expect(deck).not.toMatch(/^(\.control|\.include|\*#|shell)/m);
  });
});

test('a deck that is read and written again keeps its start and its measurements', () => {
  const { circuit, run, measures } = deckFrom(`Charging from a preset
.param tau=1m
V1 in 0 5
R1 in out 1k
C1 out 0 1u
.ic v(out)=1
.tran 1u 5m
.meas tran out find v(out) at={tau}
.meas tran rise trig v(out) val=2 rise=1 targ v(out) val=4 rise=1
.meas tran taus param rise/tau
.meas tran amps find i(C1) when v(out)=3 cross=last
.meas tran joules integ p(R1)`);
  const deck = writeDeck(circuit, { ...run!, title: 'Again', measures });
  const expected = {
    out: 5 - 4 / Math.E,
    rise: 1e-3 * Math.log(3),
    taus: Math.log(3),
    amps: 2e-3,
    joules: 8e-6,
  };
  expectClose(runNgspice(deck), expected);
  expectClose(runDeck(deck), expected);
});
