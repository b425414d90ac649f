import type { Signal, Trace } from '../solver';

export interface Summary {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly rms: number;
}

/** A trace over its slices from `first` up to, but not with, `end`. */
export function summaryOver({ min, max, mean, rms }: Trace, first: number, end: number): Summary {
  const total = { min: Infinity, max: -Infinity, mean: 0, squares: 0 };
  for (let k = first; k < end; k++) {
    total.min = Math.min(total.min, min[k]);
    total.max = Math.max(total.max, max[k]);
    total.mean += mean[k] / (end - first);
    total.squares += rms[k] ** 2 / (end - first);
  }
  return { min: total.min, max: total.max, mean: total.mean, rms: Math.sqrt(total.squares) };
}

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
