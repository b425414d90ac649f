import type { EngineName } from './options';

export interface RunEvent {
  readonly time: number;
  readonly part: string;
  readonly kind: string;
  readonly channel?: number;
  readonly message: string;
  /** The pins of `part` that the message speaks of. */
  readonly pins: readonly string[];
}

export type EventSink = (event: RunEvent) => void;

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
