import type { Checkpoint } from '../engine';
import { CROSSED, REACHED, WRONG_LEVELS, WRONG_SEGMENTS } from '../kernel';
import type { Listener, PiecewiseEngine } from '../piecewise/engine';
import type { SettingsKey } from '../piecewise/settings';
import type { Topology } from '../piecewise/topologies';
import { justAfter } from '../waveforms';
import { isMultiple } from './rhythm';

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

/** How a cycle may be repeated without stepping through it. */
export interface Repetition {
  /** The timers and clocks that each cycle sets anew. */
  readonly timers: readonly number[];
  /** The first thing that is due and is no part of the cycle. */
  readonly until: number;
}

/** A leg shorter than this share of the cycle does not make it another kind of cycle. */
const BRIEF = 0.02;
/** A guard that is passed in every cycle may drift by this share of its swing. */
const MOST_DRIFT = 0.2;

/** One cycle that is stepped through, and what it takes to judge and to linearise it. */
export class Cycle implements Listener {
  readonly opening: Checkpoint;
  readonly first: Float64Array;
  last: Float64Array;
  readonly legs: Leg[] = [];
  /** The largest size of each entry of the state. */
  readonly sizes: Float64Array;
  /** For each guard, how far it may drift down and up before the cycle is no longer the same. */
  readonly roomBelow: Float64Array;
  readonly roomAbove: Float64Array;
  /** The same for cycles that spend their time in the same equations. */
  kind = 0;
  /** The same for cycles in which the logic does the same. */
  activity = 0;
  /** Undefined if the logic does not end the cycle as it began it. */
  repetition?: Repetition;
  private readonly lowest: Float64Array;
  private readonly highest: Float64Array;
  private readonly corners: Float64Array;
  private readonly equations = new Set<number>();
  private readonly passed: number[] = [];

  constructor(
    private readonly engine: PiecewiseEngine,
    readonly end: number,
    private readonly period: number,
  ) {
    const { guardCount, width } = engine.system;
    this.opening = engine.save();
    this.first = this.last = engine.space.state.slice();
    this.corners = engine.sources.times.slice();
    this.sizes = new Float64Array(width);
    this.roomBelow = new Float64Array(guardCount).fill(Infinity);
    this.roomAbove = this.roomBelow.slice();
    this.lowest = this.roomBelow.slice();
    this.highest = new Float64Array(guardCount).fill(-Infinity);
  }

  run(): this {
    const { engine } = this;
    const { space, logic, sources } = engine;
    const activity = logic.activity;
    engine.listener = this;
    try {
      engine.runTo(Infinity, this.end);
      // So that every cycle refreshes its held values at the same moments.
      sources.refresh(this.end, 0);
    } finally {
      engine.listener = space.written = undefined;
    }
    this.last = space.state.slice();
    this.activity = (logic.activity - activity) & 0x3fffffff;
    for (const key of this.equations) this.kind = (this.kind + (key % 0x3fffffff)) % 0x3fffffff;
    for (const guard of this.passed) {
      const swing = Math.max(this.highest[guard] - this.lowest[guard], 0);
      this.roomBelow[guard] = this.roomAbove[guard] = MOST_DRIFT * swing;
    }
    this.repetition = this.findRepetition();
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
      state: space.state.slice(),
      row: compared ? report[0] : -1,
      timedFrom: outcome === REACHED ? this.timedFrom(time) : undefined,
      written: (space.written = []),
    });
    if (time - start > BRIEF * this.period) {
      this.equations.add(topology.dynamics.key);
    }
    if (time - start > 2 * space.tick) this.survey(topology);
  }

  private pass(guard: number): void {
    const device = this.engine.guards.deviceOf(guard);
    if (!device) this.passed.push(guard);
    else device.operands.forEach((_, k) => this.passed.push(device.firstGuard + k));
  }

  private survey({ guardRows, guards }: Topology): void {
    const { kernel, state, vectors, bounds } = this.engine.space;
    const { sizes, roomBelow, roomAbove, lowest, highest } = this;
    const values = vectors[0];
    for (let k = 0; k < sizes.length; k++) sizes[k] = Math.max(sizes[k], Math.abs(state[k]));
    kernel.run.product(guardRows, guards.length, state.byteOffset, values.byteOffset);
    for (let row = 0; row < guards.length; row++) {
      const guard = guards[row];
      const below = values[row] - bounds[3 * guard];
      const above = bounds[3 * guard + 1] - values[row];
      if (values[row] < lowest[guard]) lowest[guard] = values[row];
      if (values[row] > highest[guard]) highest[guard] = values[row];
      if (below < roomBelow[guard]) roomBelow[guard] = below;
      if (above < roomAbove[guard]) roomAbove[guard] = above;
    }
  }

  private timedFrom(time: number): number | undefined {
    const { logic, sources, system } = this.engine;
    const now = justAfter(time);
    if (time >= this.end || sources.nextCorner <= now) return -Infinity;
    if (logic.nextTime > now) return undefined;
    const node = system.graph.conditions[logic.deadlines.indexOf(logic.nextTime)];
    return node.is === 'timer' ? time - node.seconds : -Infinity;
  }

  private findRepetition(): Repetition | undefined {
    const { logic, sources, system, stop } = this.engine;
    const before = this.opening.logic;
    const { period } = this;
    const beats = (own: number): boolean => own < 2 * period && isMultiple(period, own);
    const timers: number[] = [];
    let until = stop;
    for (let index = 0; index < before.levels.length; index++) {
      const deadline = logic.deadlines[index];
      if (logic.levels[index] !== before.levels[index]) return undefined;
      if (logic.remaining[index] !== before.remaining[index]) return undefined;
      if (deadline === before.deadlines[index]) {
        until = Math.min(until, deadline);
        continue;
      }
      const node = system.graph.conditions[index];
      const renewed = Math.abs(deadline - before.deadlines[index] - period) < 0.01 * period;
      if (!renewed || (node.is === 'clock' ? !beats(node.period) : node.is !== 'timer'))
        return undefined;
      timers.push(index);
    }
    for (const [k, wave] of system.inputs.waves.entries()) {
      if (sources.times[k] === this.corners[k]) until = Math.min(until, sources.times[k]);
      else if (wave?.shape !== 'pulse' || !beats(wave.period)) return undefined;
      else until = Math.min(until, wave.delay + (wave.cycles ?? Infinity) * wave.period);
    }
    for (const [node, variable] of system.memories) {
      const slot = system.slotOf(variable);
      if (node.op === 'sampled' && this.first[slot] !== this.last[slot]) return undefined;
    }
    return { timers, until };
  }
}
