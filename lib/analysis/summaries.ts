import type { Signal, Trace } from '../solver';

export interface Summary {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly rms: number;
}

/** Each of a trace's slices from `first` up to, but not with, `end`. */
export const slicesOf = ({ min, max, mean, rms }: Trace, first: number, end: number): Summary[] =>
  Array.from({ length: end - first }, (_, index) => {
    const k = first + index;
    return { min: min[k], max: max[k], mean: mean[k], rms: rms[k] };
  });

/** Summaries of equal spans of time, as one. */
export function joined(slices: readonly Summary[]): Summary {
  const total = { min: Infinity, max: -Infinity, mean: 0, squares: 0 };
  for (const { min, max, mean, rms } of slices) {
    total.min = Math.min(total.min, min);
    total.max = Math.max(total.max, max);
    total.mean += mean / slices.length;
    total.squares += rms ** 2 / slices.length;
  }
  return { min: total.min, max: total.max, mean: total.mean, rms: Math.sqrt(total.squares) };
}

/** A trace over its slices from `first` up to, but not with, `end`. */
export const summaryOver = (trace: Trace, first: number, end: number): Summary =>
  joined(slicesOf(trace, first, end));

/** Gives each signal its place in a list. Parts on the same nets share the place of their voltage. */
export class SignalList {
  readonly signals: Signal[] = [];
  private readonly places = new Map<Signal | string, number>();

  constructor(signals: readonly Signal[]) {
    signals.forEach((signal) => this.placeOf(signal));
  }

  placeOf(signal: Signal): number {
    const isPlain = ['voltage', 'current', 'constant'].includes(signal.op);
    const key = isPlain ? JSON.stringify(signal) : signal;
    const place = this.places.get(key) ?? this.signals.push(signal) - 1;
    this.places.set(key, place);
    return place;
  }
}
