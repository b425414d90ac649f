import type { EnergyAudit } from '../audit/energy-audit';
import type { Checkpoint } from '../engine';
import { justAfter } from '../functions';
import { NULL_POINTER, type Kernel, type Pointer, type StopReason } from '../kernel';
import { CLOCK_ELAPSED, CLOCK_LIMIT, CLOCK_PAUSE, CLOCK_TIME } from '../kernel/assembly/layout';
import { NO_GUARD, STOP_AT_LIMIT, STOP_DIVERGED } from '../kernel/assembly/layout';
import { STOP_GUARD_CROSSED, STOP_PAUSED, STOP_WRONG_COMPARATORS } from '../kernel/assembly/layout';
import { STOP_WRONG_SEGMENTS } from '../kernel/assembly/layout';
import type { GuardBounds } from '../kernel/guard-bounds';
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
import type { Nonlinearity } from './expression';
import { Guards } from './guards';
import { JunctionFitter } from './junction-fitter';
import type { SettingsKey } from './settings';
import { PiecewiseSolution } from './solution';
import { REFRESH_ALL, REFRESH_DUE, REFRESH_OVERDUE, Sources } from './sources';
import type { Schedule, SteppableEngine, Stop } from './steppable';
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
  readonly onlyPassedKnee: boolean;
  /** These are the topology of the last integration, and the settings for the next. */
  readonly topology: SettingsKey;
  readonly settings: Int32Array;
  readonly slackFactors: Float64Array;
  readonly times: Float64Array;
}

/** A nonlinearity loses its extra slack once it has been stable for this many ticks. */
const LONG_AGO = 4096;

/**
 * Stops within this many ticks are one instant in the switching log. It is more than one, because
 * an impulse waits a whole tick for the switches that change together.
 */
const TICKS_IN_AN_INSTANT = 1.5;

/** Integrates a piecewise-linear circuit exactly from each event to the next. */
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
  /** For each condition, these hold the choices that follow it, and the slot of its flag or -1. */
  private readonly choices: Nonlinearity[][];
  private readonly flagSlots: Int32Array;
  private readonly staleFlags: number[] = [];
  /** This guard was crossed at the present instant, if any was. */
  private justCrossedGuard = NO_GUARD;
  /**
   * It is true if a nonlinearity's passing a knee is all that has happened since the last
   * integration.
   */
  private onlyPassedKnee = false;
  /** It is kept only while the log has a reader. */
  private lastStop?: { topology: Topology; start: number; reason: StopReason };

  constructor(
    readonly system: System,
    readonly stop: number,
    report: EventSink,
    spareDoubles = 0,
  ) {
    const { graph } = system;
    const workspace = new Workspace(system, stop, spareDoubles, (count) =>
      this.tracer.deliver(count),
    );
    this.workspace = workspace;
    this.log = new SwitchingLog(graph.conditions.length);
    this.logic = new Logic(
      graph,
      {
        read: (signal) => this.sources.read(signal),
        write: (node, value) => workspace.write(system.slotOfMemory(node), value),
        changed: (condition) => this.followCondition(condition),
      },
      this.log,
      report,
    );
    const { levels, timed, deadlines, remaining } = this.logic;
    this.guards = new Guards(system, this.logic, workspace.bounds);
    this.sources = new Sources(system, workspace);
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
    this.choices = graph.conditions.map(() => []);
    this.flagSlots = new Int32Array(graph.conditions.length).fill(-1);
    for (const nonlinearity of system.nonlinearities) {
      if (nonlinearity.kind !== 'choice') continue;
      this.choices[nonlinearity.condition].push(nonlinearity);
      this.logic.watch(nonlinearity.condition);
    }
    for (const [condition, flag] of system.flags) {
      this.flagSlots[condition] = system.slotOf(flag);
      this.logic.watch(condition);
    }
    workspace.topologies.readouts = [this.sources.readout];
  }

  get time(): number {
    return this.workspace.clock[CLOCK_TIME];
  }

  get energyAudit(): EnergyAudit {
    return this.workspace.energyAudit;
  }

  get tick(): number {
    return this.workspace.tick;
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

  get held(): SteppableEngine['held'] {
    return this.sources;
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
      justCrossedGuard: this.justCrossedGuard,
      onlyPassedKnee: this.onlyPassedKnee,
      topology: workspace.topology?.settings ?? guards.settings,
      settings: copyIntegers(guards.settings.values),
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
    this.guards.reset(checkpoint.settings, checkpoint.slackFactors);
    this.sources.reset(checkpoint.times);
    const { values } = checkpoint;
    this.fitter.restore(values.subarray(values.length - this.fitter.ids.length));
    this.search.reset();
    workspace.select(checkpoint.topology);
    this.publishLevels();
    this.logic.settle(checkpoint.time);
    workspace.clock[CLOCK_ELAPSED] = checkpoint.elapsed;
    this.justCrossedGuard = checkpoint.justCrossedGuard;
    this.onlyPassedKnee = checkpoint.onlyPassedKnee;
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
    log.readers = readers;
    workspace.kernel.wasm.keepSettledState(
      log.isRead ? workspace.settledState.byteOffset : NULL_POINTER,
    );
    try {
      this.integrate(until, end);
    } finally {
      log.readers = [];
    }
  }

  describeStop(): Stop {
    const { workspace, guards, logic, sources, system, lastStop } = this;
    if (!lastStop) throw new Error('The engine has not stopped since its log has had a reader.');
    const { topology, start, reason } = lastStop;
    const { report } = workspace;
    const reached: number[] = [];
    let cause: Stop['cause'] = {
      type: reason === STOP_WRONG_SEGMENTS ? 'wrong-segments' : 'other',
    };
    if (reason === STOP_GUARD_CROSSED) {
      const row = report.crossedRow;
      guards.addWithSiblings(topology.guards[row], reached);
      if (!guards.nonlinearityOf(topology.guards[row])) cause = { type: 'comparator', row };
    } else if (reason !== STOP_AT_LIMIT) {
      for (let k = 0; k < report.violationCount; k++) {
        guards.addWithSiblings(topology.guards[report.violatedRow(k)], reached);
      }
    } else if (sources.nextCorner <= justAfter(this.time)) {
      cause = { type: 'fixed-time' };
    } else if (logic.nextTime <= justAfter(this.time)) {
      const node = system.graph.conditions[logic.deadlines.indexOf(logic.nextTime)];
      cause =
        node.is === 'timer' ? { type: 'timer', seconds: node.seconds } : { type: 'fixed-time' };
    }
    return { topology, start, guards: reached, cause };
  }

  trackWrites(slots: number[] | undefined): void {
    this.workspace.written = slots;
  }

  refreshHeldValues(): void {
    this.sources.refresh(this.time, REFRESH_ALL);
  }

  topologyFor(settings: SettingsKey): Topology {
    return this.workspace.topologyFor(settings);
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
    this.justCrossedGuard = NO_GUARD;
    sources.skipTo(time);
    this.fitter.skipTo(time);
  }

  /** This is the main loop: it integrates to the next event, and then reacts to it. */
  private integrate(until: number, end: number): void {
    const { workspace, logic, sources, search } = this;
    const { clock } = workspace;
    const { wasm } = workspace.kernel;
    clock[CLOCK_PAUSE] = until;
    while (clock[CLOCK_TIME] < end && (clock[CLOCK_TIME] < until || search.busy)) {
      const start = clock[CLOCK_TIME];
      const topology = workspace.select(this.guards.settings);
      const due = Math.min(logic.nextTime, sources.nextCorner, sources.refreshBy);
      const limit = Math.min(due, this.fitter.deadline, search.suspensionEnd, end);
      clock[CLOCK_LIMIT] = limit;
      this.tracer.prepare(topology, start, limit);
      const reason = wasm.integrateToEvent(
        topology.pointer,
        this.justCrossedGuard,
        +this.onlyPassedKnee,
      );
      if (reason === STOP_DIVERGED) throw divergence(this.system, workspace);
      this.onlyPassedKnee = false;
      const moved = clock[CLOCK_TIME] > start;
      if (moved) this.justCrossedGuard = NO_GUARD;
      if (this.log.isRead) this.writeStop(topology, start, reason);
      if (reason === STOP_WRONG_SEGMENTS) this.correctSegments(topology);
      else if (reason !== STOP_PAUSED) this.react(reason, topology);
      if (moved) search.noteProgress(clock[CLOCK_TIME], clock[CLOCK_TIME] - start);
    }
    this.tracer.closeSums(clock[CLOCK_TIME]);
  }

  private writeStop(topology: Topology, start: number, reason: StopReason): void {
    const { log, time } = this;
    this.lastStop = { topology, start, reason };
    if (time > start) log.settled(time - TICKS_IN_AN_INSTANT * this.tick, this.settledSolution);
    if (reason !== STOP_PAUSED) log.stopped(time, this.solution);
  }

  private correctSegments(topology: Topology): void {
    const { report } = this.workspace;
    this.search.correctSegments(topology);
    for (let k = 0; k < report.violationCount; k++) {
      const nonlinearity = this.guards.nonlinearityOf(topology.guards[report.violatedRow(k)]);
      if (nonlinearity?.junction) this.fitter.noteSegmentChange(nonlinearity);
    }
  }

  private react(reason: StopReason, topology: Topology): void {
    const { workspace, logic, sources, fitter, guards } = this;
    const time = workspace.clock[CLOCK_TIME];
    if (fitter.active) fitter.observe(time);
    if (time >= sources.refreshFrom) sources.refresh(time, REFRESH_DUE);
    if (reason === STOP_GUARD_CROSSED) {
      const guard = topology.guards[workspace.report.crossedRow];
      const side = workspace.report.crossedSide;
      const nonlinearity = guards.nonlinearityOf(guard);
      if (nonlinearity) guards.tighten(nonlinearity, time - LONG_AGO * workspace.tick);
      this.justCrossedGuard = guards.cross(guard, side);
      if (this.search.noteViolation(guard, side)) this.justCrossedGuard = NO_GUARD;
      if (nonlinearity?.junction) fitter.noteSegmentChange(nonlinearity);
      this.onlyPassedKnee =
        nonlinearity !== undefined &&
        this.justCrossedGuard !== NO_GUARD &&
        time < Math.min(workspace.clock[CLOCK_LIMIT], fitter.nextTime);
    } else if (reason === STOP_WRONG_COMPARATORS) {
      this.search.correctComparators(topology);
    }
    logic.settle(time);
    this.publishLevels();
    if (sources.nextCorner <= justAfter(time)) sources.passCorners(time);
    if (fitter.nextTime <= time) fitter.review(time);
  }

  /** Starts from a checkpoint of another engine or circuit, or from rest. */
  private begin(time: number, checkpoint?: Checkpoint): void {
    const { workspace, guards, sources } = this;
    workspace.clock[CLOCK_TIME] = time;
    this.justCrossedGuard = NO_GUARD;
    guards.reset();
    this.checkpointValues.load(checkpoint);
    this.choices.forEach((_, condition) => this.followCondition(condition));
    this.search.reset();
    sources.passCorners(time);
    // The comparators come first, so that nothing with memory acts on their power-on levels.
    for (let round = 0; round < 3; round++) {
      const topology = this.findSegments();
      if (round === 0) sources.refresh(time, REFRESH_OVERDUE);
      if (workspace.report.violationCount > 0) this.search.correctComparators(topology);
    }
    this.findSegments();
    if (time === 0) sources.refresh(time, REFRESH_ALL);
    this.logic.settle(time);
    this.publishLevels();
    workspace.clock[CLOCK_ELAPSED] = 0;
    if (!checkpoint?.energyAudit) workspace.energyAudit.open(this.checkpointValues.energy());
  }

  private findSegments(): Topology {
    const { workspace } = this;
    this.publishLevels();
    for (;;) {
      const topology = workspace.select(this.guards.settings);
      const reason = workspace.kernel.wasm.checkGuards(topology.pointer);
      if (reason === STOP_DIVERGED) throw divergence(this.system, workspace);
      if (reason !== STOP_WRONG_SEGMENTS) return topology;
      this.search.correctSegments(topology);
    }
  }

  private followCondition(condition: number): void {
    const level = this.logic.levels[condition];
    const choices = this.choices[condition];
    for (let k = 0; k < choices.length; k++) this.guards.settings.set(choices[k].index, level);
    if (this.flagSlots[condition] >= 0) this.staleFlags.push(condition);
  }

  /**
   * Passes the logic's levels to the analog side. That waits until the logic has settled, since the
   * logic reads the analog solution as it was before.
   */
  private publishLevels(): void {
    this.sources.copyLevels(this.logic.levels, this.log.logicChanges);
    for (let next = this.staleFlags.pop(); next !== undefined; next = this.staleFlags.pop()) {
      this.workspace.write(this.flagSlots[next], this.logic.levels[next]);
    }
  }
}
