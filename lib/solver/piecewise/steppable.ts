import type { Checkpoint, Engine } from '../engine';
import type { Kernel, Pointer } from '../kernel';
import type { GuardBounds } from '../kernel/guard-bounds';
import type { Dispatcher } from '../observe/dispatcher';
import type { Observer } from '../observe/observer';
import type { Readout } from '../observe/readout';
import type { LogReader, Solution } from '../switching/log';
import type { System } from './system';
import type { Topology } from './topologies';

/** What is due to happen, and the levels of the logic. The arrays are the engine's own. */
export interface Schedule {
  readonly levels: Uint8Array;
  /** The timers, clocks and time spans, by index in the graph's conditions. */
  readonly timed: readonly number[];
  /** These two are as in `LogicState`. */
  readonly deadlines: Float64Array;
  readonly remaining: Float64Array;
  /** It starts with the next corner of each of the system's inputs. */
  readonly corners: Float64Array;
}

/** The piecewise engine as fast mode sees it: one that can be stepped closely, and moved on. */
export interface SteppableEngine extends Required<Engine> {
  readonly system: System;
  /** The end time of the run. */
  readonly stop: number;
  readonly kernel: Kernel;
  /** The part of the kernel's memory that is the caller's to use. */
  readonly spareMemory: Float64Array;
  /** The state vector. Only `shiftState` may change it from outside. */
  readonly state: Float64Array;
  readonly bounds: GuardBounds;
  /** The topology of the last integration, which `solution` is in. */
  readonly topology: Topology | undefined;
  readonly solution: Solution;
  readonly schedule: Schedule;
  /** It serves the observers that were last set. */
  readonly dispatcher: Dispatcher;

  /** True of a checkpoint that this very engine has saved. */
  owns(checkpoint: Checkpoint): boolean;
  /** Sets the observers for the time up to `until`. */
  setObservers(observers: readonly Observer[], until: number): void;
  /** Runs to the first pause at or after `until`, or exactly to `end` if that comes first. */
  runTo(until: number, end: number, readers: readonly LogReader[]): void;
  refreshHeldValues(): void;
  outputRowsOf(topology: Topology, readout: Readout): Pointer;
  /** Adds to the state vector, and takes the dependent stores along. */
  shiftState(change: Float64Array): void;
  /**
   * Moves the time on by whole cycles that were not stepped through, after `shiftState`.
   * `timers` are the conditions whose deadlines each cycle sets anew.
   */
  skipTo(time: number, timers: readonly number[]): void;
}
