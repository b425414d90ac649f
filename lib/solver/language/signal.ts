import type { Condition } from './condition';
import type { Waveform } from './waveform';

/** A node of the circuit. `GROUND` is the reference. */
export type NodeName = string;
export const GROUND: NodeName = '0';

/** Functions that are not piecewise linear. Outside `held` and `sampled` they need Newton's method. */
export type MathFunction =
  | 'multiply'
  | 'divide'
  | 'power'
  | 'exp'
  | 'ln'
  | 'sqrt'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'floor';

export type Point = readonly [x: number, y: number];

/** How an event's message speaks of a signal. */
export interface Label {
  readonly name: string;
  readonly unit: string;
  /** The pin to light up on the drawing. */
  readonly pin?: string;
}

/** Shockley's diode with its series resistance: v = thermalVolts × ln(1 + i / saturationAmps) + ohms × i. */
export interface Junction {
  readonly saturationAmps: number;
  /** Emission coefficient × kT/q. */
  readonly thermalVolts: number;
  readonly ohms: number;
  /** In reverse, `amps` flow at `volts` across the junction and grow e-fold every `thermalVolts`. */
  readonly breakdown?: { readonly volts: number; readonly amps: number };
}

/**
 * An analog quantity, as a graph. A node that is used twice is one node: share the object, and
 * the solver shares its state.
 */
export type Signal =
  | { readonly op: 'constant'; readonly value: number }
  | { readonly op: 'time' }
  | { readonly op: 'wave'; readonly wave: Waveform }
  | { readonly op: 'voltage'; readonly plus: NodeName; readonly minus: NodeName }
  | { readonly op: 'current'; readonly element: string }
  | { readonly op: 'sum'; readonly terms: readonly Signal[] }
  | { readonly op: 'scale'; readonly of: Signal; readonly gain: number }
  | { readonly op: 'min' | 'max'; readonly of: readonly Signal[] }
  | {
      readonly op: 'curve';
      readonly of: Signal;
      readonly points: readonly Point[];
      readonly slopeBelow: number;
      readonly slopeAbove: number;
    }
  | { readonly op: 'junction'; readonly of: Signal; readonly junction: Junction }
  | { readonly op: 'choose'; readonly when: Condition; readonly yes: Signal; readonly no: Signal }
  | { readonly op: 'math'; readonly fn: MathFunction; readonly of: readonly Signal[] }
  | {
      readonly op: 'integral';
      readonly rate: Signal;
      readonly initial: number;
      readonly reset?: Condition;
    }
  | { readonly op: 'held'; readonly of: Signal; readonly interval: number }
  | {
      readonly op: 'sampled';
      readonly of: Signal;
      readonly on: Condition;
      readonly initial: number;
      readonly reset?: Condition;
    }
  | { readonly op: 'named'; readonly of: Signal; readonly label: Label }
  | { readonly op: 'later'; readonly get: () => Signal };

export type Value = Signal | number;

export const constant = (value: number): Signal => ({ op: 'constant', value });
export const toSignal = (value: Value): Signal =>
  typeof value === 'number' ? constant(value) : value;

export const time: Signal = { op: 'time' };
export const wave = (shape: Waveform): Signal => ({ op: 'wave', wave: shape });

export const voltage = (plus: NodeName, minus: NodeName = GROUND): Signal => ({
  op: 'voltage',
  plus,
  minus,
});

/** The current into an element's `plus` end. */
export const current = (element: string | { readonly id: string }): Signal => ({
  op: 'current',
  element: typeof element === 'string' ? element : element.id,
});

export const sum = (...terms: Value[]): Signal => ({ op: 'sum', terms: terms.map(toSignal) });
export const scale = (of: Value, gain: number): Signal => ({ op: 'scale', of: toSignal(of), gain });
export const minus = (a: Value, b: Value): Signal => sum(a, scale(b, -1));
export const min = (...of: Value[]): Signal => ({ op: 'min', of: of.map(toSignal) });
export const max = (...of: Value[]): Signal => ({ op: 'max', of: of.map(toSignal) });

/** Straight lines through points of strictly rising x; flat outside them unless slopes are given. */
export const curve = (
  of: Signal,
  points: readonly Point[],
  { slopeBelow = 0, slopeAbove = 0 } = {},
): Signal => ({ op: 'curve', of, points, slopeBelow, slopeAbove });

export const clamp = (of: Signal, low: number, high: number): Signal =>
  low < high
    ? curve(of, [
        [low, low],
        [high, high],
      ])
    : constant(low);

/** The current of an exponential diode with `of` volts across it. */
export const junction = (of: Signal, diode: Junction): Signal => ({
  op: 'junction',
  of,
  junction: diode,
});

export const choose = (when: Condition, yes: Value, no: Value): Signal => ({
  op: 'choose',
  when,
  yes: toSignal(yes),
  no: toSignal(no),
});

export const math = (fn: MathFunction, ...of: Value[]): Signal => ({
  op: 'math',
  fn,
  of: of.map(toSignal),
});
export const multiply = (a: Value, b: Value): Signal => math('multiply', a, b);
export const divide = (a: Value, b: Value): Signal => math('divide', a, b);

/** Starts at `initial`, and sits there while `reset` is true. Costs one state. */
export const integral = (
  rate: Value,
  { initial = 0, reset }: { initial?: number; reset?: Condition } = {},
): Signal => ({ op: 'integral', rate: toSignal(rate), initial, reset });

/** A one-pole low-pass filter. Costs one state. */
export function lag(
  of: Value,
  seconds: number,
  options: { initial?: number; reset?: Condition } = {},
): Signal {
  const self = later(() => output);
  const output: Signal = integral(scale(minus(of, self), 1 / seconds), options);
  return output;
}

/**
 * Keeps a product or a quotient out of the state matrix: the value is refreshed at least every
 * `interval` seconds and is constant in between.
 */
export const held = (of: Signal, interval = 20e-6): Signal => ({ op: 'held', of, interval });

/**
 * Sample and hold: takes `of` as it stands just before `on` rises, and sits at `initial` while
 * `reset` is true. `of` may be any function, the result itself included.
 */
export const sampled = (
  of: Value,
  on: Condition,
  { initial = 0, reset }: { initial?: number; reset?: Condition } = {},
): Signal => ({ op: 'sampled', of: toSignal(of), on, initial, reset });

/** Counts the rising edges of `on`. */
export function counter(on: Condition, reset?: Condition): Signal {
  const self = later(() => count);
  const count: Signal = sampled(sum(self, 1), on, { reset });
  return count;
}

/** Lets events speak of a signal by name. */
export const named = (of: Signal, label: Label): Signal => ({ op: 'named', of, label });

/** Refers to a signal defined further down. The loop must pass through a node that has memory. */
export const later = (get: () => Signal): Signal => ({ op: 'later', get });
