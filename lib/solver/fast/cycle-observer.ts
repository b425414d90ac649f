import { justAfter } from '../functions';
import type { Signal } from '../language';
import { copyDoubles } from '../memory/slab';
import type { Observer } from '../observe/observer';
import { PIECE_POINTS, SUMMARY_SIZE } from '../observe/piece-layout';
import { Quartic } from '../observe/quartic';
import { clearTotals, mergeTotals } from '../observe/totals';

const quartic = new Quartic();

/** A value below this share of a signal's swing in a cycle counts as near zero. */
const SLIGHT = 0.05;
const MOST_IN_A_GROUP = 9;

/**
 * True of an extreme that a closed switch or a blocking diode holds near zero, as a drain's lowest
 * voltage. The forecast is for the end of a cycle, and says nothing of that other topology.
 */
const isHeldNearZero = (extreme: number, bend: number, swing: number): boolean =>
  Math.max(Math.abs(extreme), Math.abs(bend)) < SLIGHT * swing;

/**
 * Returns the share of the forecast's bend that an extreme takes. If the extreme changes by only a
 * share of the forecast's rise over the jump, it takes that same share.
 */
const trackingOf = (change: number, rise: number, bend: number): number =>
  Math.abs(rise) > Math.abs(bend) ? Math.min(Math.max(change / rise, 0), 1) : 1;

/**
 * Stands between the engine and an observer. It sums up each cycle that is stepped, so that skipped
 * cycles can be interpolated, and it holds back the pieces of a cycle that may yet be thrown away.
 */
export class CycleObserver implements Observer {
  readonly signals: readonly Signal[];
  readonly coarse?: boolean;
  /**
   * `pass` hands pieces straight on, and `sum` also sums them up. `keep` sums them up and holds
   * them back, and `drop` wants none.
   */
  mode: 'pass' | 'sum' | 'keep' | 'drop' = 'pass';
  /** These are the totals of the cycle before a jump and of the one after it. */
  private before: Float64Array;
  private after: Float64Array;
  private readonly between: Float64Array;
  private readonly chord: Float64Array;
  private readonly bends: Float64Array;
  private kept = new Float64Array(256);
  private keptLength = 0;
  private readonly keptSums: { start: number; end: number; totals: Float64Array }[] = [];
  private readonly values: Float64Array;

  /** A cycle's totals are needed up to `reach` seconds outside the observer's window. */
  constructor(
    readonly observer: Observer,
    private readonly reach: number,
  ) {
    this.signals = observer.signals;
    this.coarse = observer.coarse;
    this.between = new Float64Array(this.signals.length * SUMMARY_SIZE);
    this.chord = new Float64Array(2 * this.signals.length);
    this.bends = new Float64Array(this.signals.length);
    this.before = this.between.slice();
    this.after = this.between.slice();
    this.values = new Float64Array(this.signals.length * PIECE_POINTS);
  }

  get from(): number {
    return this.observer.from - (this.mode === 'pass' ? 0 : this.reach);
  }

  get to(): number {
    if (this.mode === 'drop' || this.observer.to < 0) return -1;
    return this.observer.to + (this.mode === 'pass' ? 0 : this.reach);
  }

  beginCycle(mode: 'sum' | 'keep'): void {
    this.mode = mode;
    this.keptLength = this.keptSums.length = 0;
    clearTotals(this.after);
  }

  piece(start: number, end: number, values: Float64Array): void {
    if (this.mode !== 'pass') this.sum(end - start, values);
    if (!this.overlaps(start, end)) return;
    if (this.mode === 'keep') this.keep(start, end, values);
    else this.observer.piece(start, end, values);
  }

  impulse(start: number, span: number, values: Float64Array): void {
    if (this.mode !== 'pass') this.sum(span, values);
    if (!this.overlaps(start, justAfter(start))) return;
    if (this.mode === 'keep') this.keep(start, -span, values);
    else this.observer.impulse?.(start, span, values);
  }

  summableUntil(time: number): number {
    const { observer } = this;
    if (!this.coarse) return time;
    if (time < observer.from) return observer.from;
    return time > observer.to ? Infinity : (observer.summableUntil?.(time) ?? time);
  }

  summed(start: number, end: number, totals: Float64Array): void {
    if (this.mode !== 'pass') mergeTotals(this.after, 0, totals);
    if (!this.overlaps(start, start)) return;
    if (this.mode === 'keep') this.keptSums.push({ start, end, totals: copyDoubles(totals) });
    else this.observer.summed?.(start, end, totals);
  }

  /** Hands on the pieces that were held back, once their cycle has been accepted. */
  releaseKept(): void {
    const { kept, values } = this;
    for (let at = 0; at < this.keptLength; at += 2 + values.length) {
      for (let k = 0; k < values.length; k++) values[k] = kept[at + 2 + k];
      if (kept[at + 1] < 0) this.observer.impulse?.(kept[at], -kept[at + 1], values);
      else if (this.overlaps(kept[at], kept[at + 1]))
        this.observer.piece(kept[at], kept[at + 1], values);
    }
    for (const { start, end, totals } of this.keptSums) this.observer.summed?.(start, end, totals);
  }

  /** Makes the cycle that has just been stepped the one before the next jump. */
  endCycle(): void {
    [this.before, this.after] = [this.after, this.before];
  }

  overlaps(start: number, end: number): boolean {
    return end >= this.observer.from && start <= this.observer.to;
  }

  /**
   * Takes the signals as they are forecast for the cycle before a jump, or for the one after it.
   */
  anchor(side: 'before' | 'after', forecast: Float64Array): void {
    const end = side === 'before' ? 0 : 1;
    for (let k = 0; k < this.signals.length; k++) this.chord[2 * k + end] = forecast[k];
  }

  /**
   * Returns how many of the `left` skipped cycles from `start` one summary may stand for. It is an odd
   * number, and the first and last cycle of a slice stay alone, since they hold its extremes.
   */
  groupFrom(start: number, period: number, left: number): number {
    const inSlice = Math.floor((this.summableUntil(start - period) - start) / period);
    const most = Math.min(inSlice - 1, left - 1, MOST_IN_A_GROUP);
    return most < 3 || start - period < this.observer.from ? 1 : most - 1 + (most % 2);
  }

  /**
   * Offers the observer the summary of `count` skipped cycles, whose middle lies `share` of the way from the
   * cycle before the jump to the one after. The summary is the straight line between those two,
   * bent as the forecast is. Returns true if the observer took it.
   */
  offer(start: number, end: number, count: number, share: number, forecast: Float64Array): boolean {
    const { before, after, between, chord } = this;
    const period = (end - start) / count;
    for (let k = 0, at = 0; at < between.length; k++, at += SUMMARY_SIZE) {
      const rise = chord[2 * k + 1] - chord[2 * k];
      const bend = forecast[k] - chord[2 * k] - share * rise;
      const first = before[at + 2] / period;
      const last = after[at + 2] / period;
      const mean = first + share * (last - first) + bend;
      const variance =
        (1 - share) * (before[at + 3] / period - first * first) +
        share * (after[at + 3] / period - last * last);
      for (let end = at; end < at + 2; end++) {
        const change = after[end] - before[end];
        between[end] = before[end] + share * change + bend * trackingOf(change, rise, bend);
      }
      const least = Math.min(before[at], after[at]);
      const greatest = Math.max(before[at + 1], after[at + 1]);
      if (isHeldNearZero(least, bend, greatest - least)) between[at] = Math.max(between[at], least);
      if (isHeldNearZero(greatest, bend, greatest - least))
        between[at + 1] = Math.min(between[at + 1], greatest);
      this.bends[k] = bend;
      between[at + 2] = mean;
      between[at + 3] = Math.max(variance, 0) + mean * mean;
    }
    return this.observer.skipped?.(start, end, between, this.bends) ?? false;
  }

  /**
   * Holds a piece back. An ordinary piece is stored with its end, and a piece of an impulse with
   * the negative of its span.
   */
  private keep(start: number, endOrSpan: number, values: Float64Array): void {
    if (this.keptLength + 2 + values.length > this.kept.length) {
      const larger = new Float64Array(2 * (this.kept.length + values.length));
      larger.set(this.kept);
      this.kept = larger;
    }
    this.kept[this.keptLength++] = start;
    this.kept[this.keptLength++] = endOrSpan;
    for (let k = 0; k < values.length; k++) this.kept[this.keptLength++] = values[k];
  }

  private sum(span: number, values: Float64Array): void {
    const { after } = this;
    for (let at = 0, i = 0; at < after.length; at += SUMMARY_SIZE, i += PIECE_POINTS) {
      quartic.sample(values, i);
      if (quartic.least < after[at]) after[at] = quartic.least;
      if (quartic.greatest > after[at + 1]) after[at + 1] = quartic.greatest;
      after[at + 2] += span * quartic.mean;
      after[at + 3] += span * quartic.meanSquare;
    }
  }
}
