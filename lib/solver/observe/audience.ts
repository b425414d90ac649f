import { justAfter } from '../functions';
import type { Graph } from '../graph';
import { PIECE_POINTS, SUMMARY_SIZE, type Observer } from './observer';
import { Readout, type Formula } from './readout';

interface Seat {
  readonly observer: Observer;
  /** For each signal its leaf, or -1 if it takes its formula. */
  readonly leaves: Int32Array;
  readonly formulas: readonly (Formula | undefined)[];
  readonly hasFormulas: boolean;
  readonly values: Float64Array;
  readonly totals: Float64Array;
}

/** Hands the pieces of a trajectory to observers. The engine supplies the readout's leaves. */
export class Audience {
  readonly readout: Readout;
  private readonly seats: readonly Seat[];
  private readonly point: Float64Array;

  constructor(
    readonly observers: readonly Observer[],
    graph: Graph,
    levels: Uint8Array,
  ) {
    const readout = (this.readout = new Readout(graph, levels));
    this.seats = observers.map((observer) => {
      const leaves = Int32Array.from(observer.signals, (signal) => readout.leafOf(signal));
      const formulas = observer.signals.map((signal, k) =>
        leaves[k] < 0 ? readout.formulaOf(signal) : undefined,
      );
      const values = new Float64Array(leaves.length * PIECE_POINTS);
      const totals = values.subarray(0, leaves.length * SUMMARY_SIZE);
      return { observer, leaves, formulas, hasFormulas: leaves.includes(-1), values, totals };
    });
    this.point = new Float64Array(readout.leaves.length);
  }

  /** Leaf `k` at point `i` is `leaves[at + i * stride + k]`. The logic must not have moved since. */
  deliver(start: number, end: number, leaves: Float64Array, at: number, stride: number): void {
    for (let s = 0; s < this.seats.length; s++) {
      const seat = this.seats[s];
      const { observer, values } = seat;
      if (end < observer.from || start > observer.to) continue;
      this.fill(seat, start, end, leaves, at, stride);
      observer.piece(start, end, values);
    }
  }

  /** As `deliver`, for a piece of an impulse. */
  deliverImpulse(
    start: number,
    span: number,
    leaves: Float64Array,
    at: number,
    stride: number,
  ): void {
    for (const seat of this.seats) {
      const { observer, values } = seat;
      if (!observer.impulse || justAfter(start) < observer.from || start > observer.to) continue;
      this.fill(seat, start, start + span, leaves, at, stride);
      observer.impulse(start, span, values);
    }
  }

  /** Up to when, from `time`, the totals of the leaves are all that any observer needs. */
  summableUntil(time: number): number {
    let until = Infinity;
    for (let s = 0; s < this.seats.length && until > time; s++) {
      const { observer, hasFormulas } = this.seats[s];
      if (time > observer.to) continue;
      if (time < observer.from) until = Math.min(until, observer.from);
      else until = Math.min(until, hasFormulas ? time : (observer.summableUntil?.(time) ?? time));
    }
    return until;
  }

  /** Total `i` of leaf `k` is `leaves[i * stride + k]`. */
  deliverTotals(start: number, end: number, leaves: Float64Array, stride: number): void {
    for (const { observer, totals, leaves: own } of this.seats) {
      if (start < observer.from || start > observer.to) continue;
      for (let k = 0; k < own.length; k++) {
        for (let i = 0; i < SUMMARY_SIZE; i++)
          totals[k * SUMMARY_SIZE + i] = leaves[i * stride + own[k]];
      }
      observer.summed?.(start, end, totals);
    }
  }

  /** An observer's signals at one time, from the leaves that start at `at`. The next call overwrites them. */
  pick(observer: number, leaves: Float64Array, at: number, time: number): Float64Array {
    const { point } = this;
    const seat = this.seats[observer];
    if (seat.hasFormulas) for (let k = 0; k < point.length; k++) point[k] = leaves[at + k];
    for (let k = 0; k < seat.leaves.length; k++) {
      seat.values[k] = seat.formulas[k]?.(point, time) ?? leaves[at + seat.leaves[k]];
    }
    return seat.values;
  }

  private fill(
    { formulas, values, leaves: own, hasFormulas }: Seat,
    start: number,
    end: number,
    leaves: Float64Array,
    at: number,
    stride: number,
  ): void {
    const { point } = this;
    for (let k = 0, to = 0; k < own.length; k++, to += PIECE_POINTS) {
      if (own[k] < 0) continue;
      const from = at + own[k];
      for (let i = 0; i < PIECE_POINTS; i++) values[to + i] = leaves[from + i * stride];
    }
    for (let i = 0; hasFormulas && i < PIECE_POINTS; i++) {
      for (let k = 0; k < point.length; k++) point[k] = leaves[at + i * stride + k];
      const time = start + ((end - start) * i) / (PIECE_POINTS - 1);
      for (let k = 0; k < formulas.length; k++) {
        const formula = formulas[k];
        if (formula) values[k * PIECE_POINTS + i] = formula(point, time);
      }
    }
  }
}
