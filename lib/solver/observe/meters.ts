import { justAfter } from '../functions';
import type { Signal } from '../language';
import type { Measurement } from '../run';
import type { Observer } from './observer';
import { PIECE_POINTS } from './piece-layout';
import { Quartic } from './quartic';

/** Takes one measurement. All that it remembers is in `accumulator`, so a checkpoint can copy it. */
export interface Meter extends Observer {
  readonly accumulator: Float64Array;
  /** Returns null if the measurement cannot be taken from a run that has reached `time`. */
  result(time: number): number | null;
}

type Of<Kind> = Measurement & { kind: Kind };
const quartic = new Quartic();
const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

/** A time that only rounding puts past the end is the end. */
const snapped = (time: number, stop: number): number =>
  time > stop && time < stop * (1 + 1e-9) ? stop : time;

/**
 * A forecast extreme may be off by this share of its bend, which is its distance from the straight
 * line through a jump. That doubt is ignored while it is below this share of the signal.
 */
const DOUBT_OF_BEND = 0.1;
const LEAST_DOUBT = 1e-3;

class WindowMeter implements Meter {
  readonly signals: readonly Signal[];
  readonly from: number;
  readonly to: number;
  /** This holds the least, the greatest, the integral and the integral of the square. */
  readonly accumulator = Float64Array.of(Infinity, -Infinity, 0, 0);
  private readonly kind: 'avg' | 'rms' | 'min' | 'max' | 'pp' | 'integ';

  constructor({ kind, signal, from = 0, to }: Of<WindowMeter['kind']>, stop: number) {
    this.kind = kind;
    this.signals = [signal];
    this.from = Math.max(from, 0);
    this.to = snapped(to ?? stop, stop);
  }

  piece(start: number, end: number, values: Float64Array): void {
    const from = Math.max(start, this.from);
    const to = Math.min(end, this.to);
    if (to <= justAfter(from)) return;
    const span = end - start;
    if (from === start && to === end && this.addQuickly(span, values)) return;
    quartic.fit(values, 0).summarise((from - start) / span, (to - start) / span);
    this.add(to - from, quartic.least, quartic.greatest, quartic.mean, quartic.meanSquare);
  }

  /**
   * An impulse on an edge of the window belongs to the time after it, whatever rounding did to
   * either.
   */
  impulse(start: number, span: number, values: Float64Array): void {
    if (justAfter(start) >= this.to) return;
    quartic.sample(values, 0);
    this.add(span, quartic.least, quartic.greatest, quartic.mean, quartic.meanSquare);
  }

  skipped(start: number, end: number, summary: Float64Array, bends: Float64Array): boolean {
    if (start < this.from || end > this.to || this.maySetRecord(summary, bends[0])) return false;
    this.add(end - start, summary[0], summary[1], summary[2], summary[3]);
    return true;
  }

  result(time: number): number | null {
    const [least, greatest, integral, squares] = this.accumulator;
    const span = this.to - this.from;
    if (time < this.to || !(span > 0)) return null;
    const results = {
      avg: integral / span,
      rms: Math.sqrt(squares / span),
      min: least,
      max: greatest,
      pp: greatest - least,
      integ: integral,
    };
    return finite(results[this.kind]);
  }

  /**
   * True if a skipped cycle's extreme depends on the forecast, and may be the one that is asked
   * for.
   */
  private maySetRecord(summary: Float64Array, bend: number): boolean {
    const { kind, accumulator } = this;
    const doubt = DOUBT_OF_BEND * Math.abs(bend);
    if (doubt < LEAST_DOUBT * Math.max(-summary[0], summary[1])) return false;
    return (
      ((kind === 'min' || kind === 'pp') && summary[0] - doubt < accumulator[0]) ||
      ((kind === 'max' || kind === 'pp') && summary[1] + doubt > accumulator[1])
    );
  }

  /**
   * Adds a piece without fitting a quartic, and returns true if that will do. Most pieces set no
   * new extreme, and Boole's rule is their exact integral.
   */
  private addQuickly(span: number, v: Float64Array): boolean {
    const { kind, accumulator } = this;
    if (kind === 'rms') return false;
    if (kind === 'avg' || kind === 'integ') {
      accumulator[2] += (span / 90) * (7 * (v[0] + v[4]) + 32 * (v[1] + v[3]) + 12 * v[2]);
      return true;
    }
    const least = Math.min(v[0], v[1], v[2], v[3], v[4]);
    const greatest = Math.max(v[0], v[1], v[2], v[3], v[4]);
    const overshoot = greatest - least;
    return (
      (kind === 'max' || least - overshoot >= accumulator[0]) &&
      (kind === 'min' || greatest + overshoot <= accumulator[1])
    );
  }

  private add(span: number, least: number, greatest: number, mean: number, square: number): void {
    const { accumulator } = this;
    accumulator[0] = Math.min(accumulator[0], least);
    accumulator[1] = Math.max(accumulator[1], greatest);
    accumulator[2] += mean * span;
    accumulator[3] += square * span;
  }
}

/** Reads signals at times that are in order. At a step it reads the value after it. */
export class Sampler implements Meter {
  readonly from: number;
  readonly to: number;
  /** This holds all the samples of the first signal, and then those of the next. */
  readonly accumulator: Float64Array;
  private next = 0;

  constructor(
    readonly signals: readonly Signal[],
    private readonly times: ArrayLike<number>,
  ) {
    this.from = times[0];
    this.to = justAfter(times[times.length - 1]);
    this.accumulator = new Float64Array(signals.length * times.length).fill(NaN);
  }

  piece(start: number, end: number, values: Float64Array): void {
    const { times, accumulator } = this;
    // A sample that fell between two pieces takes the start of this one.
    while (justAfter(times[this.next]) < start && !Number.isNaN(accumulator[this.next]))
      this.next++;
    for (let i = this.next; i < times.length && times[i] <= end && end > start; i++) {
      const x = Math.max((times[i] - start) / (end - start), 0);
      for (let k = 0; k < this.signals.length; k++) {
        accumulator[k * times.length + i] = quartic.fit(values, k * PIECE_POINTS).at(x);
      }
    }
  }

  skipped(start: number, end: number): boolean {
    const { times } = this;
    while (justAfter(times[this.next]) < start) this.next++;
    return !(times[this.next] <= end);
  }

  result(): number | null {
    return finite(this.accumulator[0]);
  }
}

const [SIDE, COUNT, RESULT] = [0, 1, 2];
const CROSSING_PROBES = 8;

class CrossingMeter implements Meter {
  readonly signals: readonly Signal[];
  readonly from: number;
  /**
   * This holds the side of the level that the signal is on (0 at first), the crossings so far, and
   * the result.
   */
  readonly accumulator = Float64Array.of(0, 0, NaN);

  constructor(
    private readonly measurement: Of<'when'>,
    private readonly stop: number,
  ) {
    const { signal, report, from = 0 } = measurement;
    this.signals = report ? [signal, report] : [signal];
    this.from = from;
  }

  /** The window closes once the crossing is found. */
  get to(): number {
    const { count, to = this.stop } = this.measurement;
    return this.accumulator[COUNT] === count ? -1 : to;
  }

  piece(start: number, end: number, values: Float64Array): void {
    const { level, edge, report } = this.measurement;
    const { accumulator } = this;
    const span = end - start;
    const from = Math.max((this.from - start) / span, 0);
    const to = Math.min((this.to - start) / span, 1);
    if (!(to > from)) return;
    quartic.fit(values, 0);
    let found = NaN;
    for (let i = 0, before = from; i <= CROSSING_PROBES && this.to >= 0; i++) {
      const x = from + ((to - from) * i) / CROSSING_PROBES;
      const side = Math.sign(quartic.at(x) - level);
      if (side !== 0 && side !== accumulator[SIDE]) {
        if (accumulator[SIDE] !== 0 && (edge === 'cross' || side > 0 === (edge === 'rise'))) {
          accumulator[COUNT]++;
          found = quartic.crossing(level, before, x);
        }
        accumulator[SIDE] = side;
      }
      before = x;
    }
    if (Number.isNaN(found)) return;
    accumulator[RESULT] = report
      ? quartic.fit(values, PIECE_POINTS).at(found)
      : start + found * span;
  }

  skipped(_start: number, _end: number, summary: Float64Array): boolean {
    const [least, greatest] = summary;
    const margin = 0.1 * (greatest - least);
    const { level } = this.measurement;
    const side = this.accumulator[SIDE];
    return side > 0 ? least - margin > level : side < 0 && greatest + margin < level;
  }

  result(): number | null {
    const { count } = this.measurement;
    return count === 'last' || count === this.accumulator[COUNT]
      ? finite(this.accumulator[RESULT])
      : null;
  }
}

export function meterFor(measurement: Measurement, stop: number): Meter {
  if (measurement.kind === 'find')
    return new Sampler([measurement.signal], [snapped(measurement.at, stop)]);
  if (measurement.kind === 'when') return new CrossingMeter(measurement, stop);
  return new WindowMeter(measurement, stop);
}
