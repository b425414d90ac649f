import type { RunEvent } from './run';
import type { Signal } from './language';

/** Points in a piece of trajectory: equally spaced, both ends included. */
export const PIECE_POINTS = 5;

/** Follows signals through a window of time. Observers never alter the steps. */
export interface Observer {
  readonly signals: readonly Signal[];
  readonly from: number;
  readonly to: number;
  /** True where a picture's accuracy will do. */
  readonly coarse?: boolean;
  /**
   * Takes the pieces that overlap the window, in order and unclipped. Signal `k` is the quartic
   * through the `PIECE_POINTS` values from `values[k * PIECE_POINTS]` on.
   */
  piece(start: number, end: number, values: Float64Array): void;
}

/** All that is needed to go on from a time. Plain data. */
export interface Checkpoint {
  readonly time: number;
}

/** Integrates one circuit. Its steps depend on the circuit and the end time alone. */
export interface Engine<Saved extends Checkpoint = Checkpoint> {
  readonly time: number;
  /** Every event so far; `restore` drops those after the checkpoint. */
  readonly events: readonly RunEvent[];
  /** Runs to the first natural pause at or after `until`, but never past the end time. */
  advance(until: number, observers: readonly Observer[]): void;
  save(): Saved;
  restore(checkpoint: Saved): void;
}
