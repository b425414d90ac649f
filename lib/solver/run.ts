import type { NodeName, Signal } from './language';

export type Mode = 'switching' | 'fast';

export type EngineName = 'piecewise' | 'newton';

export type Measurement = { readonly name: string; readonly signal: Signal } & (
  | {
      readonly kind: 'avg' | 'rms' | 'min' | 'max' | 'pp' | 'integ';
      readonly from?: number;
      readonly to?: number;
    }
  | { readonly kind: 'find'; readonly at: number }
  | {
      /** The time of a crossing, or with `report` the value of that signal then. */
      readonly kind: 'when';
      readonly level: number;
      readonly edge: 'rise' | 'fall' | 'cross';
      readonly count: number | 'last';
      readonly from?: number;
      readonly to?: number;
      readonly report?: Signal;
    }
);

export interface RunOptions {
  readonly stop: number;
  /** Default: `switching`. */
  readonly mode?: Mode;
  /** `rest`, the default, starts from each element's `initial`, or zero. */
  readonly start?: 'rest' | 'operating-point';
  /** Node voltages held while the operating point is found (SPICE's `.ic`). */
  readonly pinned?: Readonly<Record<NodeName, number>>;
  readonly measurements?: readonly Measurement[];
  /** Signals to keep an envelope of. */
  readonly probes?: readonly Signal[];
  /** Where the envelope starts. Default: 0. */
  readonly probesFrom?: number;
  /** Makes the envelope as exact as a measurement, and several times as dear. */
  readonly exactProbes?: boolean;
  /**
   * An inductor's current that is cut off at once then shows only as high as if it took this long,
   * and a clamp that holds it for less does not show.
   * The steps stay the same, but means lose that flux.
   */
  readonly kickSpan?: number;
  /** Time slices of the envelope. Default: 2000. */
  readonly buckets?: number;
  /** Default: whichever suits the circuit. */
  readonly engine?: EngineName;
  /** SPICE's largest step. Newton's engine spans up to eight of them with one step of fifth order. */
  readonly longestStep?: number;
}

export interface RunEvent {
  readonly time: number;
  readonly part: string;
  readonly kind: string;
  readonly channel?: number;
  readonly message: string;
  /** The pins of `part` that the message speaks of. */
  readonly pins: readonly string[];
}

export interface EngineChoice {
  readonly engine: EngineName;
  /** Why that engine, as a sentence. */
  readonly reason: string;
  /** True if only its size keeps the circuit from the piecewise engine. */
  readonly overflowed?: boolean;
}

/** What a run says of its own work, as far as it has come. */
export interface Audit extends EngineChoice {
  /** The share of the time that fast mode jumped over. */
  readonly skipped: number;
  /** The energy that no measurement accounts for, as a share of what the sources gave. */
  readonly energyError: number;
  /** The parts that it vanished from, or appeared in if negative. The largest comes first. */
  readonly missing: readonly { readonly part: string; readonly joules: number }[];
  /** The parts that were left with a current that had no path, with the highest voltage of each. */
  readonly kicks: readonly {
    readonly part: string;
    readonly volts: number;
    readonly time: number;
  }[];
}

export interface Trace {
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly mean: Float64Array;
  readonly rms: Float64Array;
}

/** Signals over equal slices of time. Only the first `filled` slices hold results. */
export interface Envelope {
  readonly from: number;
  readonly to: number;
  readonly buckets: number;
  readonly filled: number;
  readonly traces: readonly Trace[];
}

/** The circuit has no solution, or none that the solver can follow. */
export class SolverError extends Error {
  constructor(
    readonly code: 'no-solution' | 'no-convergence' | 'chatter' | 'runaway' | 'unsupported',
    message: string,
    readonly parts: readonly string[] = [],
    readonly nodes: readonly NodeName[] = [],
  ) {
    super(message);
    this.name = 'SolverError';
  }
}
