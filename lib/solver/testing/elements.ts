import {
  choose,
  curve,
  scale,
  toSignal,
  voltage,
  wave,
  type Condition,
  type Coupling,
  type Element,
  type Point,
  type Signal,
  type Value,
} from '../language';

const ends = (id: string, plus: string, minus: string) => ({ id, part: id, plus, minus });

export const R = (id: string, plus: string, minus: string, ohms: number): Element => ({
  ...ends(id, plus, minus),
  kind: 'resistor',
  ohms,
});

export function C(id: string, plus: string, minus: string, farads: number, initial = 0): Element {
  return { ...ends(id, plus, minus), kind: 'capacitor', farads, initial };
}

export function L(id: string, plus: string, minus: string, henries: number, initial = 0): Element {
  return { ...ends(id, plus, minus), kind: 'inductor', henries, initial };
}

export const V = (id: string, plus: string, minus: string, value: Value): Element => ({
  ...ends(id, plus, minus),
  kind: 'voltage',
  value: toSignal(value),
});

export const I = (id: string, plus: string, minus: string, value: Value): Element => ({
  ...ends(id, plus, minus),
  kind: 'current',
  value: toSignal(value),
});

export const K = (first: string, second: string, k: number, part = 'K1'): Coupling => ({
  part,
  inductors: [first, second],
  k,
});

const IDEAL = { on: 1e-5, off: 1e9 };

/** A diode with no forward drop. */
export function D(id: string, anode: string, cathode: string, { on, off } = IDEAL): Element {
  const slopes = { slopeBelow: 1 / off, slopeAbove: 1 / on };
  return I(id, anode, cathode, curve(voltage(anode, cathode), [[0, 0]], slopes));
}

export function S(id: string, a: string, b: string, closed: Condition, ohms = IDEAL): Element {
  const across = voltage(a, b);
  return I(id, a, b, choose(closed, scale(across, 1 / ohms.on), scale(across, 1 / ohms.off)));
}

export const sine = (amplitude: number, hertz: number, phase = 0): Signal =>
  wave({ shape: 'sine', amplitude, hertz, phase, delay: 0, damping: 0 });

export const ramps = (...points: Point[]): Signal => wave({ shape: 'piecewise', points });

export const pulse = (
  high: number,
  { delay = 0, edge = 0, width = Infinity, period = Infinity },
): Signal => wave({ shape: 'pulse', low: 0, high, delay, rise: edge, fall: edge, width, period });
