import type { Pointer, StopReason } from './types';

/** The kernel's logic calls these. A process is named by its place in the order of `addProcess`. */
export interface LogicCalls {
  /** A condition that is watched or logged has changed. */
  conditionChanged(condition: number, level: number): void;
  /** Returns the value that a sampler takes now. */
  sample(process: number): number;
  /** Takes the new value of a sampler that has no slot in the kernel's state vector. */
  storeSample(process: number, value: number): void;
  monitorRose(process: number): void;
  /** The logic has come to rest after `monitorRose`. */
  reportEvents(time: number): void;
  /** Throws, since the logic does not come to rest. */
  oscillates(): void;
}

/** The kernel's event loop calls these. */
export interface LoopCalls {
  /** Selects the topology of the present settings, which the kernel does not have at hand. */
  findTopology(): void;
  /** Throws, since the state has grown beyond all reason. */
  diverged(): void;
  /** An integration that began at `start` has stopped. It is called while `STATUS_LOGGED` is set. */
  stopped(reason: StopReason, start: number): void;
  /** Works out a held value for which the kernel has no formula. Throws if it is not finite. */
  heldValue(hold: number): number;
  passCorners(time: number): void;
  /** Returns the rows of the sources' readout in the present topology. */
  inspectedRows(): Pointer;
}

/** The kernel's recording of waveforms calls these. */
export interface TraceCalls {
  /** Takes so many pieces out of the buffer. */
  flush(pieces: number): void;
  /** Passes the totals on, and starts new ones up to `limit` if they are `wanted` and will do. */
  renewSums(time: number, limit: number, wanted: number): void;
  /** Returns the rows of the observers' readout in the present topology. */
  tracedRows(): Pointer;
}

/** The kernel's notes on exponential diodes call these. */
export interface DiodeCalls {
  /** A diode has conducted for longer than before, or at a lower voltage. */
  noteConduction(diode: number, seconds: number, before: number, volts: number): void;
  reviewDiodes(time: number): void;
}

/** The kernel's search for a topology calls these. */
export interface SearchCalls {
  /** It is called for each of the last events of a batch. */
  closeBatch(guard: number): void;
  /** It is called for each late round. Returns true if the search has restarted from far settings. */
  watchForCycle(guard: number, side: number): boolean;
  /** A search that has had late rounds is over. */
  endSearch(): void;
  endSuspension(): void;
}

/** Each part of the solver puts itself here before the kernel has any reason to call it. */
export class KernelHost {
  logic!: LogicCalls;
  loop!: LoopCalls;
  trace!: TraceCalls;
  diodes!: DiodeCalls;
  search!: SearchCalls;

  readonly imports = {
    conditionChanged: (condition, level) => this.logic.conditionChanged(condition, level),
    sample: (process) => this.logic.sample(process),
    storeSample: (process, value) => this.logic.storeSample(process, value),
    monitorRose: (process) => this.logic.monitorRose(process),
    reportEvents: (time) => this.logic.reportEvents(time),
    oscillates: () => this.logic.oscillates(),
    findTopology: () => this.loop.findTopology(),
    diverged: () => this.loop.diverged(),
    stopped: (reason, start) => this.loop.stopped(reason, start),
    heldValue: (hold) => this.loop.heldValue(hold),
    passCorners: (time) => this.loop.passCorners(time),
    inspectedRows: () => this.loop.inspectedRows(),
    flush: (pieces) => this.trace.flush(pieces),
    renewSums: (time, limit, wanted) => this.trace.renewSums(time, limit, wanted),
    tracedRows: () => this.trace.tracedRows(),
    noteConduction: (diode, seconds, before, volts) =>
      this.diodes.noteConduction(diode, seconds, before, volts),
    reviewDiodes: (time) => this.diodes.reviewDiodes(time),
    closeBatch: (guard) => this.search.closeBatch(guard),
    watchForCycle: (guard, side) => this.search.watchForCycle(guard, side),
    endSearch: () => this.search.endSearch(),
    endSuspension: () => this.search.endSuspension(),
  } satisfies LogicCalls & LoopCalls & TraceCalls & DiodeCalls & SearchCalls;
}
