import type { Checkpoint } from '../engine';
import { justAfter } from '../functions';
import { CROSSED, REACHED, WRONG_LEVELS, WRONG_SEGMENTS } from '../kernel';
import { copyDoubles, zeros } from '../memory/slab';
import type { Listener, PiecewiseEngine } from '../piecewise/engine';
import type { SettingsKey } from '../piecewise/settings';
import type { Topology } from '../piecewise/topologies';
import { findRepetition, type Repetition } from './repetition';
import type { Scratch } from './scratch';

/** A stretch of a cycle in one topology. */
export interface Leg {
  readonly settings: SettingsKey;
  readonly start: number;
  readonly end: number;
  /** At its end, before anything reacted. */
  readonly state: Float64Array;
  /** The row of the comparator that ended it, or -1. */
  readonly row: number;
  /** If a set time ended it: when the timer was started, or -Infinity for a time of day. */
  readonly timedFrom: number | undefined;
  /** The slots that were written at its end. */
  readonly written: number[];
}

/** A leg shorter than this share of the cycle does not make it another kind of cycle. */
const BRIEF = 0.02;
/** A guard that is passed in every cycle may drift by this share of its swing. */
const MOST_DRIFT = 0.2;
/** Drift is seen at the end of a cycle, and says little of a bound that is near at another phase. */
const LEAST_DRIFT = 0.04;

/** Turns the totals of an earlier time into what has been added since. */
function takeFrom(totals: Float64Array, earlier: Float64Array): void {
  for (let k = 0; k < totals.length; k++) earlier[k] = totals[k] - earlier[k];
}

/** One cycle that is stepped through, and what it takes to judge and to linearise it. */
export class Cycle implements Listener {
  readonly opening: Checkpoint;
  readonly first: Float64Array;
  last: Float64Array;
  /** What each source gave in it, and what went missing from each store. */
  readonly given: Float64Array;
  readonly missing: Float64Array;
  readonly legs: Leg[] = [];
  /** The largest size of each of the circuit's own states. */
  readonly sizes: Float64Array;
  /** For each guard, how far it may drift down and up before the cycle is no longer the same. */
  readonly rooms: Float64Array;
  /** The same for cycles that spend their time in the same equations. */
  kind = 0;
  /** The same for cycles in which the logic does the same. */
  activity = 0;
  /** Undefined if the logic does not end the cycle as it began it. */
  repetition?: Repetition;
  private readonly equations: number[] = [];
  private readonly passed: number[] = [];

  constructor(
    private readonly engine: PiecewiseEngine,
    private readonly scratch: Scratch,
    private readonly end: number,
    readonly period: number,
  ) {
    const { guardCount, width } = engine.system;
    this.opening = engine.save();
    this.first = this.last = copyDoubles(engine.space.state);
    this.given = copyDoubles(engine.ledger.given);
    this.missing = copyDoubles(engine.ledger.missing);
    this.sizes = zeros(width);
    this.rooms = zeros(2 * guardCount);
  }

  run(): this {
    const { engine, rooms } = this;
    const { space, logic, sources } = engine;
    const { extremes } = this.scratch;
    const activity = logic.activity;
    const opening = {
      logic: this.opening.logic,
      corners: copyDoubles(sources.times),
      state: this.first,
    };
    extremes.fill(Infinity);
    engine.listener = this;
    try {
      engine.runTo(Infinity, this.end);
      // So that every cycle refreshes its held values at the same moments.
      sources.refresh(this.end, 0);
    } finally {
      engine.listener = space.written = undefined;
    }
    this.last = copyDoubles(space.state);
    takeFrom(space.ledger.given, this.given);
    takeFrom(space.ledger.missing, this.missing);
    this.activity = (logic.activity - activity) & 0x3fffffff;
    // The equation at the end decides which states a cycle leaves free, however briefly it holds.
    this.kind = Math.floor((space.topology?.dynamics.key ?? 0) / 2 ** 23);
    for (const equation of this.equations) this.kind = (this.kind + equation) & 0x3fffffff;
    const swingOf = (guard: number): number =>
      Math.max(-extremes[4 * guard + 1] - extremes[4 * guard], 0);
    for (let guard = 0; 2 * guard < rooms.length; guard++) {
      const least = LEAST_DRIFT * swingOf(guard);
      rooms[2 * guard] = Math.max(extremes[4 * guard + 2], least);
      rooms[2 * guard + 1] = Math.max(extremes[4 * guard + 3], least);
    }
    for (const guard of this.passed) {
      rooms[2 * guard] = rooms[2 * guard + 1] = MOST_DRIFT * swingOf(guard);
    }
    this.confine();
    this.repetition = findRepetition(engine, opening, this.period);
    return this;
  }

  marched(topology: Topology, start: number, outcome: number): void {
    const { space, guards } = this.engine;
    const { report, time } = space;
    if (outcome === CROSSED) this.pass(topology.guards[report[0]]);
    if (outcome === WRONG_SEGMENTS || outcome === WRONG_LEVELS) {
      for (let k = 1; k <= report[0]; k++) this.pass(topology.guards[report[k]]);
    }
    if (outcome === WRONG_SEGMENTS) return;
    const compared = outcome === CROSSED && !guards.deviceOf(topology.guards[report[0]]);
    this.legs.push({
      settings: topology.settings,
      start,
      end: time,
      state: copyDoubles(space.state),
      row: compared ? report[0] : -1,
      timedFrom: outcome === REACHED ? this.timedFrom(time) : undefined,
      written: (space.written = []),
    });
    const equation = topology.dynamics.key & 0x3fffffff;
    if (time - start > BRIEF * this.period && !this.equations.includes(equation)) {
      this.equations.push(equation);
    }
    if (time - start > 2 * space.tick) this.survey(topology);
  }

  /** Each cycle must end in the segments that this one ended in: a diode's current may not turn negative. */
  private confine(): void {
    const { topology, kernel, bounds } = this.engine.space;
    const ending = this.legs.at(-1);
    if (!topology || !ending) return;
    const { guards, guardRows } = topology;
    const [state, values] = this.scratch.vectors;
    state.set(ending.state);
    kernel.run.product(guardRows, guards.length, state.byteOffset, values.byteOffset);
    for (let row = 0; row < guards.length; row++) {
      const guard = guards[row];
      if (guard >= this.engine.system.deviceGuards) continue;
      this.rooms[2 * guard] = Math.min(this.rooms[2 * guard], values[row] - bounds[3 * guard]);
      this.rooms[2 * guard + 1] = Math.min(
        this.rooms[2 * guard + 1],
        bounds[3 * guard + 1] - values[row],
      );
    }
  }

  private pass(guard: number): void {
    const device = this.engine.guards.deviceOf(guard);
    if (!device) this.passed.push(guard);
    else for (let k = 0; k < device.operands.length; k++) this.passed.push(device.firstGuard + k);
  }

  private survey({ guardRows, guards }: Topology): void {
    const { kernel, state, bounds } = this.engine.space;
    const { sizes } = this;
    for (let k = 0; k < this.engine.system.order; k++) {
      const size = Math.abs(state[k]);
      if (size > sizes[k]) sizes[k] = size;
    }
    kernel.run.survey(
      guardRows,
      guards.length,
      guards.byteOffset,
      state.byteOffset,
      bounds.byteOffset,
      this.scratch.extremes.byteOffset,
    );
  }

  private timedFrom(time: number): number | undefined {
    const { logic, sources, system } = this.engine;
    const now = justAfter(time);
    if (time >= this.end || sources.nextCorner <= now) return -Infinity;
    if (logic.nextTime > now) return undefined;
    const node = system.graph.conditions[logic.deadlines.indexOf(logic.nextTime)];
    return node.is === 'timer' ? time - node.seconds : -Infinity;
  }
}
