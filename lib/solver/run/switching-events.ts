/** Why something changed state. */
export type Cause =
  /** It is in this state from the start of the run. */
  | { readonly type: 'start' }
  /** A clock, a timer or a time span came due. */
  | { readonly type: 'schedule' }
  /** The quantity that it follows passed a threshold or a knee. */
  | { readonly type: 'threshold' }
  /** It follows the logic event of this `id` in the same instant, directly or through gates. */
  | { readonly type: 'logic'; readonly id: string }
  /** A switch changed in the same instant, as when a diode takes over an inductor's current. */
  | { readonly type: 'commutation' };

interface StateChange {
  readonly time: number;
  readonly part: string;
  /** Names the condition or the segmented signal, in the same way on both engines. */
  readonly id: string;
  /** Before the run, everything counts as being in state 0. */
  readonly from: number;
  readonly to: number;
  readonly cause: Cause;
}

/** A comparator, timer, latch, flip-flop, clock or time span goes to 0 or 1. Gates are left out. */
export interface LogicEvent extends StateChange {
  readonly type: 'logic';
}

/** The voltage across an element, and the current through it from its `plus` end. */
export interface Terminals {
  readonly volts: number;
  readonly amps: number;
}

/**
 * An element changes from one straight segment of its characteristic to another.
 *
 * A `switch` is a `choose` in the element's value, and its state is the level of its condition.
 * The state of a `segment` depends on its signal:
 * - a `curve`, such as a library diode, counts its segments from 0, below its first point;
 * - a `min` or a `max` has the index of the operand that it takes;
 * - an exponential `junction` has 1 while it conducts, 0 while it blocks and -1 in breakdown;
 * - an inductor has 1 or -1 while it is saturated, and otherwise 0.
 */
export interface ElementEvent extends StateChange {
  readonly type: 'switch' | 'segment';
  readonly element: string;
  /** Only a reader that asks for `terminals` gets these. The start of the run has no `before`. */
  readonly before?: Terminals;
  /** It is read once the modes that are too quick for the engine's shortest step have died. */
  readonly after?: Terminals;
}

export type SwitchingEvent = LogicEvent | ElementEvent;

/** Whole cycles that fast mode has jumped over, from `time` on. */
export interface SkippedCycles {
  readonly type: 'skipped';
  readonly time: number;
  readonly period: number;
  readonly cycles: number;
  /**
   * The events that stand for each of those cycles. They are those of the cycle that was stepped
   * after the jump, less any change that it did not undo, with their times moved into the first
   * skipped cycle.
   */
  readonly events: readonly SwitchingEvent[];
}

export type SwitchingEntry = SwitchingEvent | SkippedCycles;

/** Takes the log of switching events. Reading it never alters a step. */
export interface SwitchingReader {
  /** Asks for each element's volts and amps just before and just after its change. */
  readonly terminals?: boolean;
  /** Is called once for each entry, in order of time. */
  read(entry: SwitchingEntry): void;
}
