import { justAfter } from '../functions';
import type { Signal } from '../language';
import type { Envelope } from '../run';
import type { Observer } from './observer';
import { PIECE_POINTS, SUMMARY_SIZE } from './piece-layout';
import { Quartic } from './quartic';
import { clearTotals, mergeTotals } from './totals';

/**
 * An `overview` shows a skipped cycle as a band, however fine its slices are. The others step
 * through such a cycle if it is longer than a slice. `totalled` is as fine as `exact`, but lets the engine
 * add the pieces up, so that its last digits depend on where the run pauses.
 */
export type Detail = 'overview' | 'picture' | 'totalled' | 'exact';

/** A slice is complete at a time that misses its end by no more than this share of it. */
const ROUNDING = 1e-9;

/** Keeps the least, greatest, mean and RMS value of signals in equal slices of a window. */
export class EnvelopeRecorder implements Observer {
  readonly coarse: boolean;
  /**
   * For each slice and signal, this holds the least, the greatest, the integral and the integral of
   * the square.
   */
  private readonly totals: Float64Array;
  private readonly width: number;
  private readonly stride: number;
  private readonly quartic = new Quartic();
  /** Time before this is already recorded. */
  private reached: number;
  /** These record in its place, each the signals at some indices. */
  private shares: (readonly [recorder: EnvelopeRecorder, indices: readonly number[]])[] = [];

  constructor(
    readonly signals: readonly Signal[],
    readonly from: number,
    readonly to: number,
    private readonly buckets: number,
    private readonly detail: Detail,
  ) {
    this.coarse = detail === 'overview' || detail === 'picture';
    this.width = (to - from) / buckets;
    this.stride = signals.length * SUMMARY_SIZE;
    this.reached = from;
    this.totals = new Float64Array(buckets * this.stride);
    clearTotals(this.totals);
  }

  piece(start: number, end: number, values: Float64Array): void {
    const bucket = Math.floor((start - this.from) / this.width);
    const inside =
      start >= this.reached && end <= this.startOf(bucket + 1) && bucket < this.buckets;
    if (!inside) this.spread(start, end, values, 'piece');
    else if (this.coarse) this.addSamples(bucket, end - start, values);
    else this.addExactly(bucket, end - start, values);
  }

  impulse(start: number, span: number, values: Float64Array): void {
    if (justAfter(start) < this.reached) return;
    const first = Math.max(Math.floor((justAfter(start) - this.from) / this.width), 0);
    const last = Math.max(Math.ceil((start + span - this.from) / this.width) - 1, first);
    for (let bucket = first; bucket <= last && bucket < this.buckets; bucket++) {
      const from = Math.max(start, this.startOf(bucket));
      const to = Math.min(start + span, this.startOf(bucket + 1));
      this.addSamples(bucket, last === first ? span : to - from, values);
    }
  }

  summableUntil(time: number): number {
    const bucket = Math.floor((time - this.from) / this.width);
    const fits = this.detail !== 'exact' && time >= this.reached && bucket < this.buckets;
    return fits ? this.startOf(bucket + 1) : time;
  }

  summed(start: number, _end: number, totals: Float64Array): void {
    mergeTotals(this.totals, Math.floor((start - this.from) / this.width) * this.stride, totals);
  }

  skipped(start: number, end: number, summaries: Float64Array): boolean {
    if (this.detail !== 'overview' && this.width < end - start) return false;
    this.spread(start, end, summaries, 'summary');
    return true;
  }

  divide(shares: readonly (readonly number[])[]): Observer[] {
    const { from, to, buckets, detail } = this;
    const made = shares.map((indices) => {
      const signals = indices.map((k) => this.signals[k]);
      const recorder = new EnvelopeRecorder(signals, from, to, buckets, detail);
      recorder.adopt(this, indices, this.reached);
      return [recorder, indices] as const;
    });
    this.shares = made;
    return made.map(([recorder]) => recorder);
  }

  /** Returns the start of the slice that holds a time. */
  sliceStart(time: number): number {
    return this.startOf(Math.floor((time - this.from) / this.width));
  }

  /** Takes over the slices before `until`; `sources[k]` is the other's index of signal `k`. */
  adopt(other: EnvelopeRecorder, sources: readonly number[], until: number): void {
    other.gatherShares();
    const slices = Math.round((until - this.from) / this.width);
    for (let bucket = 0; bucket < slices; bucket++) {
      sources.forEach((source, k) => {
        const at = bucket * other.stride + source * SUMMARY_SIZE;
        const summary = other.totals.subarray(at, at + SUMMARY_SIZE);
        this.totals.set(summary, bucket * this.stride + k * SUMMARY_SIZE);
      });
    }
    this.reached = until;
  }

  sameSlicesAs(other: EnvelopeRecorder): boolean {
    return this.from === other.from && this.to === other.to && this.buckets === other.buckets;
  }

  /** Returns the slices that are complete at `time`. */
  envelope(time: number): Envelope {
    this.gatherShares();
    const { from, to, buckets, width, stride, totals } = this;
    const complete = Math.floor((Math.max(time, this.reached) - from) / width + ROUNDING);
    const filled = time >= to ? buckets : Math.max(Math.min(complete, buckets), 0);
    const traces = this.signals.map((_, k) => {
      const [min, max, mean, rms] = [0, 1, 2, 3].map(() => new Float64Array(buckets));
      for (let bucket = 0, at = k * SUMMARY_SIZE; bucket < filled; bucket++, at += stride) {
        min[bucket] = totals[at];
        max[bucket] = totals[at + 1];
        mean[bucket] = Math.min(Math.max(totals[at + 2] / width, totals[at]), totals[at + 1]);
        rms[bucket] = Math.sqrt(totals[at + 3] / width);
      }
      return { min, max, mean, rms };
    });
    return { from, to, buckets, filled, traces };
  }

  private gatherShares(): void {
    for (const [{ totals, stride }, indices] of this.shares) {
      for (let at = 0; at < totals.length; at++) {
        const signal = indices[Math.floor((at % stride) / SUMMARY_SIZE)];
        const slice = Math.floor(at / stride) * this.stride;
        this.totals[slice + signal * SUMMARY_SIZE + (at % SUMMARY_SIZE)] = totals[at];
      }
    }
  }

  private startOf(bucket: number): number {
    return this.from + bucket * this.width;
  }

  /** Adds a piece that lies wholly in one slice, which is the common case. */
  private addSamples(bucket: number, span: number, values: Float64Array): void {
    for (let k = 0; k < this.signals.length; k++) {
      this.quartic.sample(values, k * PIECE_POINTS);
      this.add(bucket, k, span);
    }
  }

  /** Does the same for the quartics, and looks between their values only where they may set a record. */
  private addExactly(bucket: number, span: number, values: Float64Array): void {
    const { quartic, totals } = this;
    for (let k = 0, at = bucket * this.stride; k < this.signals.length; k++, at += SUMMARY_SIZE) {
      quartic.sampleExactly(values, k * PIECE_POINTS);
      const overshoot = quartic.greatest - quartic.least;
      if (quartic.least - overshoot < totals[at] || quartic.greatest + overshoot > totals[at + 1])
        quartic.fit(values, k * PIECE_POINTS).findExtremes(0, 1);
      this.add(bucket, k, span);
    }
  }

  /** Adds what the quartic has found. */
  private add(bucket: number, signal: number, span: number): void {
    const { totals, quartic } = this;
    const at = bucket * this.stride + signal * SUMMARY_SIZE;
    if (quartic.least < totals[at]) totals[at] = quartic.least;
    if (quartic.greatest > totals[at + 1]) totals[at + 1] = quartic.greatest;
    totals[at + 2] += quartic.mean * span;
    totals[at + 3] += quartic.meanSquare * span;
  }

  private spread(
    start: number,
    end: number,
    values: Float64Array,
    form: 'piece' | 'summary',
  ): void {
    const { quartic } = this;
    const span = end - start;
    const first = Math.max(start, this.reached);
    let bucket = Math.max(Math.floor((first - this.from) / this.width), 0);
    for (; bucket < this.buckets && this.startOf(bucket) < end; bucket++) {
      const from = Math.max(first, this.startOf(bucket));
      const to = Math.min(end, this.startOf(bucket + 1));
      // A sliver that only rounding puts into a slice must not bring its extremes with it.
      if (to <= justAfter(from)) continue;
      for (let k = 0; k < this.signals.length; k++) {
        if (form === 'summary') {
          quartic.least = values[k * SUMMARY_SIZE];
          quartic.greatest = values[k * SUMMARY_SIZE + 1];
          quartic.mean = values[k * SUMMARY_SIZE + 2];
          quartic.meanSquare = values[k * SUMMARY_SIZE + 3];
        } else {
          quartic
            .fit(values, k * PIECE_POINTS)
            .summarise((from - start) / span, (to - start) / span);
        }
        this.add(bucket, k, to - from);
      }
    }
  }
}
