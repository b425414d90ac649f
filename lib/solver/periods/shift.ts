import type { Checkpoint } from '../engine';
import { isMultiple } from '../fast/timebase';
import { justAfter, repeatOf } from '../functions';
import type { ConditionOf } from '../graph';
import { copyDoubles } from '../memory/slab';
import type { SteppableEngine } from '../piecewise/steppable';
import { isTimeStamp } from '../settling/gauges';

/** This is how things stand at the end of a period. */
export interface Mark {
  readonly checkpoint: Checkpoint;
  readonly state: Float64Array;
  readonly corners: Float64Array;
  readonly supplied: Float64Array;
  readonly missing: Float64Array;
}

export const markOf = (engine: SteppableEngine): Mark => ({
  checkpoint: engine.save(),
  state: copyDoubles(engine.state),
  corners: copyDoubles(engine.schedule.corners),
  supplied: copyDoubles(engine.energyAudit.supplied),
  missing: copyDoubles(engine.energyAudit.missing),
});

/** A source repeats if it is back to within this share of the largest source's size. */
const SAME_SOURCE = 1e-7;
/** Rounding may move a time by this share of a period. */
export const HAIR = 1e-6;

/**
 * Repeats a settled circuit at a later time. All of it stays as it was at the end of two periods, but
 * for what goes on by a known law: heat, samples of the time, and what a sampling clock gathers.
 */
export class Shift {
  /** After each further period, this is how much warmer each state is. */
  private readonly warming: Float64Array[];

  /** The engine must be at the last of the marks. */
  constructor(
    private readonly engine: SteppableEngine,
    private readonly marks: readonly [Mark, Mark, Mark],
    private readonly period: number,
    most: number,
  ) {
    const { system, kernel, topology } = engine;
    const [, before, { state }] = marks;
    const heats = system.integrals.flatMap(({ node }) =>
      node.settlesAt ? system.slotOfMemory(node) : [],
    );
    // Heat drives only other heat, so each period's change follows from that of the one before.
    const change = engine.spareMemory.subarray(0, system.width).fill(0);
    for (const slot of heats) change[slot] = state[slot] - before.state[slot];
    this.warming = [new Float64Array(system.width)];
    for (let count = 0; topology && count < most; count++) {
      kernel.wasm.propagate(topology.dynamics.pointer, period, change.byteOffset, 1);
      const total = this.warming[count].slice();
      for (const slot of heats) total[slot] += change[slot];
      this.warming.push(total);
    }
  }

  /** Returns how many periods may be skipped, so that one more can be stepped before anything is due. */
  room(): number {
    const { time } = this.marks[2].checkpoint;
    const untilDue = Math.floor((this.due() - time) / this.period - HAIR);
    const untilStop = Math.floor((this.engine.stop - time) / this.period + HAIR);
    return Math.min(untilDue, untilStop, this.warming.length) - 1;
  }

  /** Returns when the period starts that comes so many after the last mark. */
  startOf(count: number): number {
    return this.marks[2].checkpoint.time + count * this.period;
  }

  /** Puts the engine at the start of the period that comes so many after the last mark. */
  to(count: number): void {
    const { engine, period } = this;
    const { system, schedule, energyAudit } = engine;
    const [, before, last] = this.marks;
    engine.restore(last.checkpoint);
    if (count === 0) return;
    const change = this.warming[count].slice();
    for (const stamp of system.graph.signals.filter(isTimeStamp)) {
      const slot = system.slotOfMemory(stamp);
      if (last.state[slot] !== before.state[slot]) change[slot] = count * period;
    }
    for (const node of system.graph.conditions)
      if (node.is === 'clock' && node.samples) this.gather(node, count, change);
    engine.shiftState(change);
    const running = schedule.timed.filter((index) => schedule.deadlines[index] < Infinity);
    engine.skipTo(this.startOf(count), running);
    // This sets the levels of the clocks for the new time.
    engine.restore(engine.save());
    energyAudit.addSkipped(count * period);
    last.supplied.forEach((joules, k) =>
      energyAudit.addSupplied(k, count * (joules - before.supplied[k])),
    );
    last.missing.forEach(
      (joules, k) => (energyAudit.missing[k] += count * (joules - before.missing[k])),
    );
  }

  /** Returns when the first thing is due that is no part of the period. */
  private due(): number {
    const { period } = this;
    const { system, schedule } = this.engine;
    const [, before, last] = this.marks;
    const { time, logic } = last.checkpoint;
    const dueOf = (next: number, earlier: number, repeat: number): number => {
      if (next === earlier) return next;
      return repeat < 2 * period && isMultiple(period, repeat) ? Infinity : time;
    };
    const ofLogic = schedule.timed.flatMap((index) => {
      const node = system.graph.conditions[index];
      if (node.is === 'timer' || (node.is === 'clock' && node.samples)) return [];
      const repeat = node.is === 'clock' ? node.period : Infinity;
      return dueOf(logic.deadlines[index], before.checkpoint.logic.deadlines[index], repeat);
    });
    const ofSources = system.inputs.waves.flatMap((wave, k) =>
      wave ? dueOf(last.corners[k], before.corners[k], repeatOf(wave)) : [],
    );
    return Math.min(this.sourcesRepeat() ? Infinity : time, ...ofLogic, ...ofSources);
  }

  /** A ramp or a slow sine has no corner in a period, and yet does not repeat. */
  private sourcesRepeat(): boolean {
    const { order, moving } = this.engine.system;
    const [before, last] = this.marks.slice(1).map(({ state }) => state.subarray(order, moving));
    const [then, now] = this.marks.slice(1).map(({ checkpoint }) => checkpoint.time);
    const allowed = SAME_SOURCE * Math.max(...last.map(Math.abs));
    const isTime = (k: number): boolean =>
      Math.abs(before[k] - then) + Math.abs(last[k] - now) < SAME_SOURCE * now;
    return last.every((value, k) => Math.abs(value - before[k]) <= allowed || isTime(k));
  }

  /** The integrals of the clock's part rise steadily from each of its ticks to the next. */
  private gather(clock: ConditionOf<'clock'>, count: number, change: Float64Array): void {
    const { system } = this.engine;
    const { graph } = system;
    const ticksBy = (time: number): number =>
      Math.floor((justAfter(time) - clock.delay) / clock.period);
    const ticks = this.marks.map(({ checkpoint }) => ticksBy(checkpoint.time));
    const [from, to] = ticks[1] === ticks[2] ? this.marks.slice(1) : this.marks;
    const passed = ticksBy(this.startOf(count)) - ticks[2];
    const seconds = count * this.period - passed * clock.period;
    const share = seconds / (to.checkpoint.time - from.checkpoint.time);
    for (const { node } of system.integrals) {
      if (graph.partOf(node) !== graph.partOf(clock)) continue;
      const slot = system.slotOfMemory(node);
      change[slot] = share * (to.state[slot] - from.state[slot]);
    }
  }
}
