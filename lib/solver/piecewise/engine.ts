import { formatValue } from '../../units';
import type { Ledger } from '../audit/ledger';
import type { Checkpoint, Engine } from '../engine';
import { justAfter } from '../functions';
import { AGE, CROSSED, LIMIT, PAUSE, PAUSED, RUNAWAY, TIME, WRONG_LEVELS } from '../kernel';
import { WRONG_SEGMENTS } from '../kernel';
import { Logic } from '../logic/logic';
import { copyDoubles, copyIntegers } from '../memory/slab';
import type { Observer } from '../observe/observer';
import { SolverError, type EventSink } from '../run';
import { Contents } from './contents';
import type { Device } from './expression';
import { Guards } from './guards';
import { JunctionFitter } from './junction-fitter';
import { Search } from './search';
import type { SettingsKey } from './settings';
import { Sources } from './sources';
import type { System } from './system';
import type { Topology } from './topologies';
import { Tracer } from './tracer';
import { Workspace } from './workspace';

/** With all that the engine needs to repeat its steps exactly. */
interface OwnCheckpoint extends Checkpoint {
  readonly state: Float64Array;
  readonly stored: Float64Array;
  readonly age: number;
  readonly resting: number;
  readonly sure: boolean;
  /** The topology of the last march, and the settings for the next. */
  readonly topology: SettingsKey;
  readonly settings: Int32Array;
  readonly widening: Float64Array;
  readonly times: Float64Array;
}

/** In ticks. */
const LONG_AGO = 4096;

/** Follows the engine from event to event. */
export interface Listener {
  /** A march from `start` has ended, and nothing has reacted yet. */
  marched(topology: Topology, start: number, outcome: number): void;
}

/** Integrates a piecewise-linear circuit exactly from each event to the next. */
export class PiecewiseEngine implements Engine {
  readonly space: Workspace;
  readonly logic: Logic;
  readonly guards: Guards;
  readonly sources: Sources;
  readonly tracer: Tracer;
  listener?: Listener;
  private readonly search: Search;
  private readonly fitter: JunctionFitter;
  private readonly contents: Contents;
  /** For each condition: the choices that follow it, and the slot of its flag or -1. */
  private readonly choices: Device[][];
  private readonly flagSlots: Int32Array;
  private readonly staleFlags: number[] = [];
  /** The guard that was crossed at this instant, or -1. */
  private resting = -1;
  /** True if that crossing is all that has happened since the last march. */
  private sure = false;

  constructor(
    readonly system: System,
    readonly stop: number,
    report: EventSink,
    spareDoubles = 0,
  ) {
    const { graph } = system;
    const space = new Workspace(system, stop, spareDoubles, (count) => this.tracer.deliver(count));
    this.space = space;
    this.logic = new Logic(
      graph,
      {
        read: (signal) => this.sources.read(signal),
        write: (node, value) => space.write(system.slotOfMemory(node), value),
        changed: (condition) => this.followCondition(condition),
      },
      report,
    );
    const { levels } = this.logic;
    this.guards = new Guards(system, this.logic, space.bounds);
    this.sources = new Sources(system, space);
    this.tracer = new Tracer(graph, levels, space);
    this.search = new Search(this.guards, space, this.stop);
    this.fitter = new JunctionFitter(system, this.guards, space, this.sources.readout, this.stop);
    this.contents = new Contents(system, space, this.fitter, this.sources);
    this.choices = graph.conditions.map(() => []);
    this.flagSlots = new Int32Array(graph.conditions.length).fill(-1);
    for (const device of system.devices) {
      if (device.kind !== 'choice') continue;
      this.choices[device.condition].push(device);
      this.logic.watch(device.condition);
    }
    for (const [condition, flag] of system.flags) {
      this.flagSlots[condition] = system.slotOf(flag);
      this.logic.watch(condition);
    }
    space.topologies.readouts = [this.sources.readout];
  }

  get time(): number {
    return this.space.clock[TIME];
  }

  get ledger(): Ledger {
    return this.space.ledger;
  }

  startFromRest(): void {
    this.logic.reset();
    this.begin(0);
  }

  advance(until: number, observers: readonly Observer[]): void {
    this.seat(observers, until);
    this.runTo(until, this.stop);
  }

  softenKicks(seconds: number): void {
    this.space.kernel.run.softenKicks(seconds);
  }

  save(): Checkpoint {
    const { space, guards, contents } = this;
    const checkpoint: OwnCheckpoint = {
      time: this.time,
      ids: contents.ids,
      values: contents.save(),
      logic: this.logic.save(),
      ledger: space.ledger.save(),
      state: copyDoubles(space.state),
      stored: copyDoubles(space.stored),
      age: space.clock[AGE],
      resting: this.resting,
      sure: this.sure,
      topology: space.topology?.settings ?? guards.settings,
      settings: copyIntegers(guards.settings.values),
      widening: copyDoubles(guards.widening),
      times: copyDoubles(this.sources.times),
    };
    return checkpoint;
  }

  restore(checkpoint: Checkpoint): void {
    const { space } = this;
    this.logic.restore(checkpoint.logic, checkpoint.time);
    if (checkpoint.ledger) space.ledger.restore(checkpoint.ledger);
    if (!this.owns(checkpoint)) return this.begin(checkpoint.time, checkpoint);
    space.clock[TIME] = checkpoint.time;
    space.state.set(checkpoint.state);
    space.stored.set(checkpoint.stored);
    this.guards.reset(checkpoint.settings, checkpoint.widening);
    this.sources.reset(checkpoint.times);
    const { values } = checkpoint;
    this.fitter.restore(values.subarray(values.length - this.fitter.ids.length));
    this.search.reset();
    space.select(checkpoint.topology);
    this.publishLevels();
    this.logic.settle(checkpoint.time);
    space.clock[AGE] = checkpoint.age;
    this.resting = checkpoint.resting;
    this.sure = checkpoint.sure;
  }

  owns(checkpoint: Checkpoint): checkpoint is OwnCheckpoint {
    return checkpoint.ids === this.contents.ids;
  }

  seat(observers: readonly Observer[], until: number): void {
    this.tracer.seat(observers, until);
    this.space.topologies.readouts[1] = this.tracer.audience.readout;
  }

  /** Runs to the first pause at or after `until`, or exactly to `end` if that comes first. */
  runTo(until: number, end: number): void {
    const { space, logic, sources, search } = this;
    const { clock } = space;
    const { run } = space.kernel;
    clock[PAUSE] = until;
    while (clock[TIME] < end && (clock[TIME] < until || search.busy)) {
      const start = clock[TIME];
      const topology = space.select(this.guards.settings);
      const due = Math.min(logic.nextTime, sources.nextCorner, sources.refreshBy);
      const limit = Math.min(due, this.fitter.deadline, search.waiverEnd, end);
      clock[LIMIT] = limit;
      this.tracer.arm(topology, start, limit);
      const outcome = run.march(topology.pointer, this.resting, +this.sure, 0);
      this.sure = false;
      const moved = clock[TIME] > start;
      if (moved) this.resting = -1;
      this.listener?.marched(topology, start, outcome);
      if (outcome === WRONG_SEGMENTS) this.mendSegments(topology);
      else if (outcome !== PAUSED) this.react(outcome, topology);
      if (moved) search.moved(clock[TIME], clock[TIME] - start);
    }
    this.tracer.closeSums(clock[TIME]);
  }

  /**
   * Moves on by whole cycles that were not stepped through; the state vector is there already.
   * `timers` are the conditions whose deadlines each cycle sets anew.
   */
  leap(time: number, timers: readonly number[]): void {
    const { space, sources } = this;
    this.logic.postpone(timers, time - this.time, time);
    space.clock[TIME] = time;
    space.clock[AGE] = 0;
    this.resting = -1;
    sources.leap(time);
    this.fitter.skipTo(time);
  }

  private mendSegments(topology: Topology): void {
    const { report } = this.space;
    this.search.mendSegments(topology);
    for (let k = 1; k <= report[0]; k++) {
      const device = this.guards.deviceOf(topology.guards[report[k]]);
      if (device?.junction) this.fitter.moved(device);
    }
  }

  private react(outcome: number, topology: Topology): void {
    const { space, logic, sources, fitter, guards } = this;
    const time = space.clock[TIME];
    if (outcome === RUNAWAY) throw this.runaway();
    if (fitter.active) fitter.observe(time);
    if (time >= sources.refreshFrom) sources.refresh(time);
    if (outcome === CROSSED) {
      const guard = topology.guards[space.report[0]];
      const side = space.report[1];
      const device = guards.deviceOf(guard);
      if (device) guards.tighten(device, time - LONG_AGO * space.tick);
      this.resting = guards.cross(guard, side);
      if (this.search.note(guard, side)) this.resting = -1;
      if (device?.junction) fitter.moved(device);
      this.sure =
        device !== undefined &&
        this.resting >= 0 &&
        time < Math.min(space.clock[LIMIT], fitter.nextTime);
    } else if (outcome === WRONG_LEVELS) {
      this.search.mendLevels(topology);
    }
    logic.settle(time);
    this.publishLevels();
    if (sources.nextCorner <= justAfter(time)) sources.turnCorners(time);
    if (fitter.nextTime <= time) fitter.review(time);
  }

  /** Starts from a checkpoint of another engine or circuit, or from rest. */
  private begin(time: number, checkpoint?: Checkpoint): void {
    const { space, guards, sources } = this;
    space.clock[TIME] = time;
    this.resting = -1;
    guards.reset();
    this.contents.load(checkpoint);
    this.choices.forEach((_, condition) => this.followCondition(condition));
    this.search.reset();
    sources.turnCorners(time);
    // The comparators come first, so that nothing with memory acts on their power-on levels.
    for (let round = 0; round < 3; round++) {
      const topology = this.findSegments();
      if (round === 0) sources.refresh(time, 1);
      if (space.report[0] > 0) this.search.mendLevels(topology);
    }
    this.findSegments();
    if (time === 0) sources.refresh(time, 0);
    this.logic.settle(time);
    this.publishLevels();
    space.clock[AGE] = 0;
    if (!checkpoint?.ledger) space.ledger.open(this.contents.energy());
  }

  private findSegments(): Topology {
    const { space } = this;
    this.publishLevels();
    for (;;) {
      const topology = space.select(this.guards.settings);
      const outcome = space.kernel.run.march(topology.pointer, -1, 0, 1);
      if (outcome === RUNAWAY) throw this.runaway();
      if (outcome !== WRONG_SEGMENTS) return topology;
      this.search.mendSegments(topology);
    }
  }

  private followCondition(condition: number): void {
    const level = this.logic.levels[condition];
    const choices = this.choices[condition];
    for (let k = 0; k < choices.length; k++) this.guards.settings.set(choices[k].index, level);
    if (this.flagSlots[condition] >= 0) this.staleFlags.push(condition);
  }

  /** The analog side learns of the logic only once it has settled, as the logic reads that side. */
  private publishLevels(): void {
    this.sources.takeLevels(this.logic);
    for (let next = this.staleFlags.pop(); next !== undefined; next = this.staleFlags.pop()) {
      this.space.write(this.flagSlots[next], this.logic.levels[next]);
    }
  }

  private runaway(): SolverError {
    const { independents, integrals, graph } = this.system;
    const owners = [
      ...independents.map(({ element }) => element.part),
      ...integrals.map(({ node }) => graph.partOf(node)),
    ];
    const parts = [...new Set(owners.filter((_, k) => !(Math.abs(this.space.state[k]) < 1e13)))];
    const when = formatValue(this.time, 's', 4);
    const message = `By ${when}, what ${parts.join(', ')} ${parts.length > 1 ? 'hold' : 'holds'} has grown without limit.`;
    return new SolverError('runaway', message, parts);
  }
}
