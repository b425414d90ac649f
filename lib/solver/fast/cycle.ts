import type { Checkpoint } from '../engine';
import { EXTREME_MARGIN_ABOVE, EXTREME_MARGIN_BELOW } from '../kernel/assembly/layout';
import { EXTREME_NEGATED_VALUE, EXTREME_VALUE, EXTREMES_SIZE } from '../kernel/assembly/layout';
import { copyDoubles, zeros } from '../memory/slab';
import type { SettingsKey } from '../piecewise/settings';
import type { SteppableEngine, Stop } from '../piecewise/steppable';
import type { Topology } from '../piecewise/topologies';
import type { LogReader } from '../switching/log';
import { findRepetition, type Repetition } from './repetition';
import type { Scratch } from './scratch';

/** An interval is a part of a cycle that is integrated in one topology. */
export interface Interval {
  readonly settings: SettingsKey;
  readonly start: number;
  readonly end: number;
  /** This is the state at its end, before anything reacted. */
  readonly state: Float64Array;
  /** This is what ended it. */
  readonly cause: Stop['cause'];
  /** These slots of the state vector were written at its end. */
  readonly written: number[];
}

/** An interval shorter than this share of the cycle does not make it another kind of cycle. */
const BRIEF = 0.02;
/** A guard that is crossed in every cycle may drift by this share of its swing. */
const MOST_DRIFT = 0.2;
/**
 * Any other guard may drift by at least this share of its swing. Drift is seen only at the end of a
 * cycle, and says little about a bound that is near at another phase.
 */
const LEAST_DRIFT = 0.04;

/** Overwrites `earlier` with what has been added to the totals since then. */
function takeFrom(totals: Float64Array, earlier: Float64Array): void {
  for (let k = 0; k < totals.length; k++) earlier[k] = totals[k] - earlier[k];
}

/**
 * Steps through one cycle, and gathers from the switching log what it takes to judge and to
 * linearise it.
 */
export class Cycle implements LogReader {
  readonly opening: Checkpoint;
  readonly first: Float64Array;
  last: Float64Array;
  /** These are the joules that each source gave in it, and that went missing from each store. */
  readonly supplied: Float64Array;
  readonly missing: Float64Array;
  readonly intervals: Interval[] = [];
  /** This holds the largest size of each of the circuit's own states. */
  readonly sizes: Float64Array;
  /**
   * For each guard, this holds how far it may drift down and up before the cycle is no longer the
   * same.
   */
  readonly margins: Float64Array;
  /**
   * This hash is the same for cycles that spend their time in the same equations. It only picks a
   * cached Jacobian, and every jump is checked.
   */
  kind = 0;
  /** It is undefined if the logic does not end the cycle as it began it. */
  repetition?: Repetition;
  /** This lists each change of a condition, in order, as twice its index plus its new level. */
  private readonly logicChanges: number[] = [];
  private readonly equations: number[] = [];
  private readonly crossedGuards: number[] = [];

  constructor(
    private readonly engine: SteppableEngine,
    private readonly scratch: Scratch,
    private readonly end: number,
    readonly period: number,
  ) {
    const { guardCount, width } = engine.system;
    this.opening = engine.save();
    this.first = this.last = copyDoubles(engine.state);
    this.supplied = copyDoubles(engine.energyAudit.supplied);
    this.missing = copyDoubles(engine.energyAudit.missing);
    this.sizes = zeros(width);
    this.margins = zeros(2 * guardCount);
  }

  /** Steps through the cycle, with `others` reading the switching log too. */
  run(others: readonly LogReader[]): this {
    const { engine, margins } = this;
    const { extremes } = this.scratch;
    const opening = {
      logic: this.opening.logic,
      corners: copyDoubles(engine.schedule.corners),
      state: this.first,
    };
    extremes.fill(Infinity);
    try {
      engine.runTo(Infinity, this.end, [this, ...others]);
      // This makes every cycle refresh its held values at the same moments.
      engine.refreshHeldValues();
    } finally {
      engine.trackWrites(undefined);
    }
    this.last = copyDoubles(engine.state);
    takeFrom(engine.energyAudit.supplied, this.supplied);
    takeFrom(engine.energyAudit.missing, this.missing);
    // The equation at the end decides which states a cycle leaves free, however briefly it holds.
    this.kind = Math.floor((engine.topology?.dynamics.key ?? 0) / 2 ** 23);
    for (const equation of this.equations) this.kind = (this.kind + equation) & 0x3fffffff;
    const extremeOf = (guard: number, which: number): number =>
      extremes[EXTREMES_SIZE * guard + which];
    const swingOf = (guard: number): number =>
      Math.max(-extremeOf(guard, EXTREME_NEGATED_VALUE) - extremeOf(guard, EXTREME_VALUE), 0);
    for (let guard = 0; 2 * guard < margins.length; guard++) {
      const least = LEAST_DRIFT * swingOf(guard);
      margins[2 * guard] = Math.max(extremeOf(guard, EXTREME_MARGIN_BELOW), least);
      margins[2 * guard + 1] = Math.max(extremeOf(guard, EXTREME_MARGIN_ABOVE), least);
    }
    for (const guard of this.crossedGuards) {
      margins[2 * guard] = margins[2 * guard + 1] = MOST_DRIFT * swingOf(guard);
    }
    this.limitMarginsToFinalSegments();
    this.repetition = findRepetition(engine, opening, this.period);
    return this;
  }

  /** True if the same conditions changed in both cycles, to the same levels and in the same order. */
  hasSameLogicAs({ logicChanges }: Cycle): boolean {
    const own = this.logicChanges;
    return (
      own.length === logicChanges.length && own.every((change, k) => change === logicChanges[k])
    );
  }

  logicChanged(condition: number, level: number): void {
    this.logicChanges.push(2 * condition + level);
  }

  stopped(time: number): void {
    const { engine } = this;
    const { topology, start, guards, cause } = engine.describeStop();
    for (let k = 0; k < guards.length; k++) this.crossedGuards.push(guards[k]);
    if (cause.type === 'wrong-segments') return;
    const written: number[] = [];
    engine.trackWrites(written);
    this.intervals.push({
      settings: topology.settings,
      start,
      end: time,
      state: copyDoubles(engine.state),
      cause: time >= this.end && cause.type !== 'comparator' ? { type: 'fixed-time' } : cause,
      written,
    });
    const equation = topology.dynamics.key & 0x3fffffff;
    if (time - start > BRIEF * this.period && !this.equations.includes(equation)) {
      this.equations.push(equation);
    }
    if (time - start > 2 * engine.tick) this.trackGuardExtremes(topology);
  }

  /**
   * Narrows the margins so that each skipped cycle ends in the segments that this one ended in. A
   * diode's current, for example, may not turn negative.
   */
  private limitMarginsToFinalSegments(): void {
    const { topology, kernel, bounds } = this.engine;
    const ending = this.intervals.at(-1);
    if (!topology || !ending) return;
    const { guards, guardRows } = topology;
    const [state, values] = this.scratch.vectors;
    state.set(ending.state);
    kernel.wasm.product(guardRows, guards.length, state.byteOffset, values.byteOffset);
    for (let row = 0; row < guards.length; row++) {
      const guard = guards[row];
      if (guard >= this.engine.system.segmentGuards) continue;
      this.margins[2 * guard] = Math.min(this.margins[2 * guard], values[row] - bounds.low(guard));
      this.margins[2 * guard + 1] = Math.min(
        this.margins[2 * guard + 1],
        bounds.high(guard) - values[row],
      );
    }
  }

  private trackGuardExtremes({ guardRows, guards }: Topology): void {
    const { kernel, state, bounds } = this.engine;
    const { sizes } = this;
    for (let k = 0; k < this.engine.system.order; k++) {
      const size = Math.abs(state[k]);
      if (size > sizes[k]) sizes[k] = size;
    }
    kernel.wasm.trackGuardExtremes(
      guardRows,
      guards.length,
      guards.byteOffset,
      state.byteOffset,
      bounds.pointer,
      this.scratch.extremes.byteOffset,
    );
  }
}
