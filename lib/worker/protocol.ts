import type { RunStats } from '../analysis/audit';
import type { Diagnostic } from '../netlist';
import type { Schematic } from '../schematic/document';
import type { EngineName, RunEvent, Trace } from '../solver/run';
import type { Curve, Grid } from './curve';

/** What is simulated. */
export type RunSource = {
  readonly kind: 'project';
  readonly schematic: Schematic;
  /** If it is absent, the engine that suits the circuit is chosen. */
  readonly engine?: EngineName;
};

/** The voltage on a net's wires. `v(U1.FB)` would be the pin's, even when a fault has parted the two. */
export const NET_SIGNAL = 'net:';

export interface LoadRequest {
  /** The id that a new run gets. */
  readonly id: number;
  readonly source: RunSource;
  readonly probes: readonly string[];
  /** The runs still on screen; the worker forgets all others. */
  readonly keep: readonly number[];
  /** The run to carry on with if the circuit turns out to be the same. */
  readonly current?: number;
  /** If true, the run starts from t = 0 and does not resume from an earlier run's checkpoint. */
  readonly afresh: boolean;
}

export interface Loaded {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if the source cannot run. */
  readonly run?: RunOutline;
}

export interface RunOutline {
  readonly id: number;
  readonly stop: number;
  /** The outputs that share one transformer's pulses, each with the signal that is 1 during its own. */
  readonly pulsed: readonly { readonly output: string; readonly signal: string }[];
}

export interface Progress {
  readonly time: number;
  readonly done: boolean;
  readonly events: readonly RunEvent[];
  /** These start at t = 0, and cover only the probes that the run began with. */
  readonly curves: ReadonlyMap<string, Curve>;
  /** These are present once the run is done. */
  readonly measurements?: ReadonlyMap<string, number | null>;
  readonly stats?: RunStats;
  /** An error says why the run ended early. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface TraceRequest {
  readonly grid: Grid;
  /** The answer starts at slice `first` and may stop short of `end`. */
  readonly first: number;
  readonly end: number;
  readonly signals: readonly string[];
}

/** The slices of one signal, or the reason why the circuit has no such signal. */
export type TraceAnswer =
  { readonly ok: true; readonly trace: Trace } | { readonly ok: false; readonly error: string };

export interface SampleRequest {
  readonly time: number;
  /** The seconds before `time` to average over; 0 for the instant. */
  readonly window: number;
  readonly signals: readonly string[];
}

export interface PartState {
  readonly name: string;
  readonly tone: 'good' | 'idle' | 'fault';
}

export interface Sample {
  readonly time: number;
  readonly window: number;
  /** A signal that the circuit lacks is absent. */
  readonly values: ReadonlyMap<string, number>;
  /** The state of each part, by its reference. */
  readonly states: ReadonlyMap<string, PartState>;
}

/** Each call takes a short while at most, so the caller cancels a run by calling no more. */
export interface RunService {
  load(request: LoadRequest): Loaded;
  advance(run: number): Progress;
  /** Gives an answer for each signal, in order. */
  trace(run: number, request: TraceRequest): TraceAnswer[];
  sample(run: number, request: SampleRequest): Sample;
}
