import type { EnergyAudit } from '../audit/energy-audit';
import type { Checkpoint } from '../engine';
import { NULL_POINTER, type Kernel, type Pointer, type StopReason } from '../kernel';
import { CLOCK_ELAPSED, CLOCK_END, CLOCK_PAUSE } from '../kernel/assembly/layout';
import {
  CLOCK_TIME,
  NO_GUARD,
  STATUS_JUST_CROSSED,
  STATUS_LOGGED,
} from '../kernel/assembly/layout';
import { REFRESH_ALL, REFRESH_OVERDUE, STATUS_ONLY_KNEE } from '../kernel/assembly/layout';
import { STOP_DIVERGED, STOP_PAUSED, STOP_WRONG_SEGMENTS } from '../kernel/assembly/layout';
import type { GuardBounds } from '../kernel/guard-bounds';
import type { LoopCalls } from '../kernel/host';
import { Logic } from '../logic/logic';
import { copyDoubles, copyIntegers } from '../memory/slab';
import type { Dispatcher } from '../observe/dispatcher';
import type { Observer } from '../observe/observer';
import type { Readout } from '../observe/readout';
import type { EventSink } from '../run';
import { SwitchingLog, type LogReader, type Solution } from '../switching/log';
import type { SwitchingRecorder } from '../switching/recorder';
import { CheckpointValues } from './checkpoint-values';
import { divergence } from './divergence';
import type { Guards } from './guards';
import { JunctionFitter } from './junction-fitter';
import type { SettingsKey } from './settings';
import { PiecewiseSolution } from './solution';
import { Sources } from './sources';
import type { Schedule, SteppableEngine } from './steppable';
import type { System } from './system';
import type { Topology } from './topologies';
import { TopologySearch } from './topology-search';
import { Tracer } from './tracer';
import { Workspace } from './workspace';

/** A checkpoint of this engine also holds all that it needs to repeat its steps exactly. */
interface OwnCheckpoint extends Checkpoint {
  readonly state: Float64Array;
  readonly stored: Float64Array;
  readonly elapsed: number;
  readonly justCrossedGuard: number;
  readonly onlyPassedKnee: number;
  /** These are the topology of the last integration, and the settings for the next. */
  readonly topology: SettingsKey;
  readonly settings: Int32Array;
  readonly commutations: Int32Array;
  readonly slackFactors: Float64Array;
  readonly times: Float64Array;
}

/**
 * Stops within this many ticks are one instant in the switching log. It is more than one, because
 * an impulse waits a whole tick for the switches that change together.
 */
const TICKS_IN_AN_INSTANT = 1.5;

/**
 * Integrates a piecewise-linear circuit exactly from each event to the next. Its main loop is in the
 * kernel (`kernel/assembly/events.ts`).
 */
export class PiecewiseEngine implements SteppableEngine {
  readonly solution: Solution;
  readonly schedule: Schedule;
  private readonly settledSolution: Solution;
  private readonly workspace: Workspace;
  private readonly log: SwitchingLog;
  private readonly logic: Logic;
  private readonly guards: Guards;
  private readonly sources: Sources;
  private readonly tracer: Tracer;
  private readonly search: TopologySearch;
  private readonly fitter: JunctionFitter;
  private readonly checkpointValues: CheckpointValues;

  constructor(
    readonly system: System,
    readonly stop: number,
    report: EventSink,
    spareDoubles = 0,
  ) {
    const { graph } = system;
    const workspace = new Workspace(system, stop, spareDoubles);
    this.workspace = workspace;
    this.log = new SwitchingLog();
    this.sources = new Sources(system, workspace);
    this.logic = new Logic(graph, this.sources, this.log, report, workspace.kernel);
    const { levels, timed, deadlines, remaining } = this.logic;
    this.guards = workspace.guards;
    this.guards.connectLogic();
    this.tracer = new Tracer(graph, levels, workspace);
    this.search = new TopologySearch(this.guards, workspace, this.stop);
    this.fitter = new JunctionFitter(
      system,
      this.guards,
      workspace,
      this.sources.readout,
      this.stop,
    );
    this.checkpointValues = new CheckpointValues(system, workspace, this.fitter, this.sources);
    this.solution = new PiecewiseSolution(system, workspace, levels, workspace.state);
    this.settledSolution = new PiecewiseSolution(system, workspace, levels, workspace.settledState);
    this.schedule = { levels, timed, deadlines, remaining, corners: this.sources.times };
    workspace.kernel.host.loop = this.loopCalls();
    workspace.kernel.wasm.attachFormulas(
      workspace.publishedLevels.byteOffset,
      workspace.inspected.byteOffset,
      this.sources.readout.outputs.length,
    );
    workspace.openCache();
    workspace.topologies.readouts = [this.sources.readout];
  }

  get time(): number {
    return this.workspace.clock[CLOCK_TIME];
  }

  get energyAudit(): EnergyAudit {
    return this.workspace.energyAudit;
  }

  get kernel(): Kernel {
    return this.workspace.kernel;
  }

  get spareMemory(): Float64Array {
    return this.workspace.spare;
  }

  get state(): Float64Array {
    return this.workspace.state;
  }

  get bounds(): GuardBounds {
    return this.workspace.bounds;
  }

  get topology(): Topology | undefined {
    return this.workspace.topology;
  }

  get dispatcher(): Dispatcher {
    return this.tracer.dispatcher;
  }

  startFromRest(): void {
    this.logic.reset();
    this.begin(0);
  }

  advance(until: number, observers: readonly Observer[], recorder?: SwitchingRecorder): void {
    this.setObservers(observers, until);
    this.runTo(until, this.stop, recorder ? [recorder] : []);
  }

  /** Bisects less, which puts a state at an event within 0.03 % of its change over a step. */
  placeEventsLoosely(): this {
    this.kernel.wasm.placeEventsLoosely();
    return this;
  }

  softenKicks(seconds: number): void {
    this.workspace.kernel.wasm.softenKicks(seconds);
  }

  save(): Checkpoint {
    const { workspace, guards, checkpointValues } = this;
    const checkpoint: OwnCheckpoint = {
      time: this.time,
      ids: checkpointValues.ids,
      values: checkpointValues.save(),
      logic: this.logic.save(),
      energyAudit: workspace.energyAudit.save(),
      state: copyDoubles(workspace.state),
      stored: copyDoubles(workspace.stored),
      elapsed: workspace.clock[CLOCK_ELAPSED],
      justCrossedGuard: workspace.status[STATUS_JUST_CROSSED],
      onlyPassedKnee: workspace.status[STATUS_ONLY_KNEE],
      topology: workspace.topology?.settings ?? workspace.settings,
      settings: copyIntegers(guards.settings),
      commutations: workspace.commutations.save(),
      slackFactors: copyDoubles(guards.slackFactors),
      times: copyDoubles(this.sources.times),
    };
    return checkpoint;
  }

  restore(checkpoint: Checkpoint): void {
    const { workspace } = this;
    this.logic.restore(checkpoint.logic, checkpoint.time);
    if (checkpoint.energyAudit) workspace.energyAudit.restore(checkpoint.energyAudit);
    if (!this.owns(checkpoint)) return this.begin(checkpoint.time, checkpoint);
    workspace.clock[CLOCK_TIME] = checkpoint.time;
    workspace.state.set(checkpoint.state);
    workspace.stored.set(checkpoint.stored);
    this.guards.restore(checkpoint.settings, checkpoint.slackFactors);
    this.sources.reset(checkpoint.times);
    const { values } = checkpoint;
    this.fitter.restore(values.subarray(values.length - this.fitter.ids.length));
    this.search.reset();
    workspace.commutations.restore(checkpoint.commutations);
    workspace.select(checkpoint.topology);
    this.kernel.wasm.publishLevels();
    this.logic.settle(checkpoint.time);
    workspace.clock[CLOCK_ELAPSED] = checkpoint.elapsed;
    workspace.status[STATUS_JUST_CROSSED] = checkpoint.justCrossedGuard;
    workspace.status[STATUS_ONLY_KNEE] = checkpoint.onlyPassedKnee;
  }

  owns(checkpoint: Checkpoint): checkpoint is OwnCheckpoint {
    return checkpoint.ids === this.checkpointValues.ids;
  }

  setObservers(observers: readonly Observer[], until: number): void {
    this.tracer.setObservers(observers, until);
    this.workspace.topologies.readouts[1] = this.tracer.dispatcher.readout;
  }

  runTo(until: number, end: number, readers: readonly LogReader[]): void {
    const { workspace, log } = this;
    const { clock } = workspace;
    const { wasm } = workspace.kernel;
    log.setReaders(readers);
    workspace.status[STATUS_LOGGED] = +log.isRead;
    wasm.keepSettledState(log.isRead ? workspace.settledState.byteOffset : NULL_POINTER);
    clock[CLOCK_PAUSE] = until;
    clock[CLOCK_END] = end;
    try {
      while (wasm.runEvents());
      this.tracer.closeSums(clock[CLOCK_TIME]);
    } finally {
      log.setReaders([]);
    }
  }

  refreshHeldValues(): void {
    this.kernel.wasm.refreshHeldValues(this.time, REFRESH_ALL);
  }

  outputRowsOf(topology: Topology, readout: Readout): Pointer {
    return this.workspace.topologies.outputRowsOf(topology, readout);
  }

  shiftState(change: Float64Array): void {
    this.workspace.shift(change);
  }

  skipTo(time: number, timers: readonly number[]): void {
    const { workspace, sources } = this;
    this.logic.postpone(timers, time - this.time, time);
    workspace.clock[CLOCK_TIME] = time;
    workspace.clock[CLOCK_ELAPSED] = 0;
    workspace.status[STATUS_JUST_CROSSED] = NO_GUARD;
    sources.skipTo(time);
    this.fitter.skipTo(time);
  }

  private loopCalls(): LoopCalls {
    const { workspace, sources } = this;
    return {
      findTopology: () => workspace.select(workspace.settings),
      diverged: () => {
        throw divergence(this.system, workspace);
      },
      stopped: (reason, start) => this.writeStop(start, reason),
      heldValue: (hold) => sources.heldValue(hold),
      passCorners: (time) => sources.passCorners(time),
      inspectedRows: () =>
        workspace.topology ? this.outputRowsOf(workspace.topology, sources.readout) : NULL_POINTER,
    };
  }

  private writeStop(start: number, reason: StopReason): void {
    const { log, time, workspace } = this;
    if (time > start)
      log.settled(time - TICKS_IN_AN_INSTANT * workspace.tick, this.settledSolution);
    if (reason !== STOP_PAUSED) log.stopped(time, this.solution);
  }

  /** Starts from a checkpoint of another engine or circuit, or from rest. */
  private begin(time: number, checkpoint?: Checkpoint): void {
    const { workspace, guards, sources } = this;
    workspace.clock[CLOCK_TIME] = time;
    workspace.status[STATUS_JUST_CROSSED] = NO_GUARD;
    guards.guess();
    this.checkpointValues.load(checkpoint);
    this.search.reset();
    workspace.commutations.restore();
    sources.passCorners(time);
    // The comparators come first, so that nothing with memory acts on their power-on levels.
    for (let round = 0; round < 3; round++) {
      this.findSegments();
      if (round === 0) this.kernel.wasm.refreshHeldValues(time, REFRESH_OVERDUE);
      if (workspace.report.violationCount > 0) workspace.kernel.wasm.correctComparators();
    }
    this.findSegments();
    if (time === 0) this.kernel.wasm.refreshHeldValues(time, REFRESH_ALL);
    this.logic.settle(time);
    this.kernel.wasm.publishLevels();
    workspace.clock[CLOCK_ELAPSED] = 0;
    if (!checkpoint?.energyAudit) workspace.energyAudit.open(this.checkpointValues.energy());
  }

  private findSegments(): void {
    const { workspace } = this;
    const { wasm } = workspace.kernel;
    this.kernel.wasm.publishLevels();
    for (;;) {
      workspace.select(workspace.settings);
      const reason = wasm.checkGuards();
      if (reason === STOP_DIVERGED) throw divergence(this.system, workspace);
      if (reason !== STOP_WRONG_SEGMENTS) return;
      wasm.correctSegments();
    }
  }
}
