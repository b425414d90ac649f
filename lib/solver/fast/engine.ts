import type { Checkpoint, Engine, EventSink, Observer } from '../engine';
import type { Graph } from '../graph';
import { PiecewiseEngine } from '../piecewise/engine';
import { SolverError, type RunOptions } from '../run';
import { Cycle, type Repetition } from './cycle';
import { Forecast } from './forecast';
import { jacobianOf } from './jacobian';
import { Pace } from './pace';
import { Relay } from './relay';
import { findRhythm, type Rhythm } from './rhythm';

const SHORTEST_JUMP = 2;

/** What fast mode needs, besides the inner engine's checkpoint, to repeat its jumps. */
interface Detail {
  readonly pace: Pace;
  /** The start of the cycle that has just ended, if it was followed closely. */
  readonly opening: Checkpoint | undefined;
}

/**
 * Skips switching cycles. It steps one cycle, repeats that cycle's linearised map, and then steps
 * another to check the result. Where cycles do not repeat, it is the piecewise engine.
 */
export class FastEngine implements Engine {
  private readonly inner: PiecewiseEngine;
  private readonly rhythm: Rhythm;
  private readonly forecast: Forecast;
  private readonly details = new WeakMap<Checkpoint, Detail>();
  private pace = new Pace();
  private base?: Cycle;
  /** After a restore: the checkpoint, while the cycle before it has yet to be stepped again. */
  private restored?: Checkpoint;
  private observers: readonly Observer[] = [];
  private relays: Relay[] = [];
  /** While a cycle may be thrown away, its events are only counted. */
  private tentative = false;
  private withheld = 0;

  constructor(graph: Graph, options: RunOptions, report: EventSink) {
    this.inner = new PiecewiseEngine(graph, options, (event) => {
      if (this.tentative) this.withheld++;
      else report(event);
    });
    this.rhythm = findRhythm(this.inner.system) ?? {
      period: Infinity,
      delay: Infinity,
      longest: 0,
    };
    this.forecast = new Forecast(this.inner);
  }

  get time(): number {
    return this.inner.time;
  }

  startFromRest(): void {
    this.inner.startFromRest();
  }

  advance(until: number, observers: readonly Observer[]): void {
    const { inner } = this;
    const { period, longest } = this.rhythm;
    if (period === Infinity) return inner.advance(until, observers);
    if (observers !== this.observers) {
      this.observers = observers;
      this.relays = observers.map((observer) => new Relay(observer, (longest + 2) * period));
    }
    if (this.restored) this.recoverBase(this.restored);
    while (inner.time < until && inner.time < inner.stop) {
      const { pace, base } = this;
      if (inner.time < this.startOf(pace.cycle) || this.startOf(pace.cycle + 1) > inner.stop) {
        const start = this.startOf(pace.cycle);
        this.base = undefined;
        inner.seat(observers, until);
        inner.runTo(until, inner.time < start ? Math.min(start, inner.stop) : inner.stop);
      } else if (!base?.repetition || !this.jump(base, base.repetition)) {
        this.adopt(this.stepCycle(pace.cycle, 'sum'), 0);
      }
    }
  }

  save(): Checkpoint {
    if (this.restored) return this.restored;
    const checkpoint = this.inner.save();
    this.details.set(checkpoint, { pace: this.pace.copy(), opening: this.base?.opening });
    return checkpoint;
  }

  restore(checkpoint: Checkpoint): void {
    const { delay, period } = this.rhythm;
    const detail = this.details.get(checkpoint);
    this.inner.restore(checkpoint);
    this.base = undefined;
    this.restored = detail?.opening && checkpoint;
    this.pace = detail?.pace.copy() ?? new Pace(Math.ceil((checkpoint.time - delay) / period) + 1);
  }

  private startOf(cycle: number): number {
    return this.rhythm.delay + cycle * this.rhythm.period;
  }

  /** Steps the cycle before a checkpoint again: the observers may be new, and need its summary. */
  private recoverBase(checkpoint: Checkpoint): void {
    const opening = this.details.get(checkpoint)?.opening;
    this.restored = undefined;
    if (!opening) return;
    this.inner.restore(opening);
    this.base = this.tentatively(() => this.stepCycle(this.pace.cycle - 1, 'keep'));
    for (const relay of this.relays) relay.endCycle(false);
    this.inner.restore(checkpoint);
  }

  private stepCycle(index: number, mode: 'sum' | 'keep'): Cycle {
    const end = this.startOf(index + 1);
    for (const relay of this.relays) relay.beginCycle(mode);
    this.inner.seat(this.relays, end);
    return new Cycle(this.inner, end, this.rhythm.period).run();
  }

  /** Undefined if the circuit has no solution from where it was put. */
  private tentatively<T>(work: () => T): T | undefined {
    this.tentative = true;
    this.withheld = 0;
    try {
      return work();
    } catch (error) {
      if (error instanceof SolverError) return undefined;
      throw error;
    } finally {
      this.tentative = false;
    }
  }

  private adopt(cycle: Cycle, skipped: number): void {
    for (const relay of this.relays) relay.endCycle(true);
    this.pace.stepped(
      skipped,
      cycle.kind === this.base?.kind && cycle.activity === this.base.activity,
    );
    this.base = cycle;
  }

  /** True if it moved on, or found that a shorter jump is worth trying. */
  private jump(base: Cycle, { timers, until }: Repetition): boolean {
    const { inner, pace, forecast } = this;
    const room = Math.floor((until - inner.time) / this.rhythm.period - 1e-6) - 1;
    const most = Math.min(pace.reachOf(base.kind), room, this.rhythm.longest);
    if (most < SHORTEST_JUMP) return false;
    const jacobian = pace.jacobianFor(base.kind, () => jacobianOf(base, inner));
    const cycles = jacobian ? forecast.project(base, jacobian, most) : 0;
    if (!jacobian || cycles < SHORTEST_JUMP) return false;

    const origin = inner.save();
    const landing = this.tentatively(() => {
      this.leap(base, cycles, timers);
      return this.stepCycle(pace.cycle + cycles, 'keep');
    });
    const alike = landing?.repetition && landing.activity === base.activity && this.withheld === 0;
    const verdict = alike ? forecast.judge(base, landing, jacobian, cycles) : undefined;
    if (!landing || !verdict || !(verdict.error <= 1)) {
      inner.restore(origin);
      return pace.missed(base.kind, cycles, verdict?.error);
    }
    this.shift(verdict.lost);
    this.showSkipped(base, origin, cycles, timers);
    pace.landed(base.kind, cycles, verdict.error);
    this.adopt(landing, cycles);
    return true;
  }

  /** From the end of the base cycle, puts the engine at the start of a later one. */
  private leap(base: Cycle, cycles: number, timers: readonly number[]): void {
    const { state } = this.inner.space;
    this.shift(this.forecast.deviation(cycles).map((value, k) => base.first[k] + value - state[k]));
    this.inner.leap(this.startOf(this.pace.cycle + cycles), timers);
  }

  /** Adds to the state, and takes the dependent stores along. */
  private shift(change: Float64Array): void {
    const { state, stored, vectors, kernel, topology } = this.inner.space;
    const [vector, levels] = vectors;
    vector.fill(0, 0, state.length).set(change);
    for (let k = 0; k < change.length; k++) this.inner.space.write(k, state[k] + change[k]);
    if (!topology) return;
    kernel.run.product(topology.constraints, stored.length, vector.byteOffset, levels.byteOffset);
    for (let k = 0; k < stored.length; k++) stored[k] += levels[k];
  }

  /** Offers each skipped cycle to the observers, and steps it for those that want it in pieces. */
  private showSkipped(
    base: Cycle,
    origin: Checkpoint,
    cycles: number,
    timers: readonly number[],
  ): void {
    const { inner, relays, pace } = this;
    const span = [this.startOf(pace.cycle), this.startOf(pace.cycle + cycles)] as const;
    if (!relays.some((relay) => relay.overlaps(...span))) return;
    const bends = this.bends(cycles);
    const point = inner.tracer.audience;
    let landed: Checkpoint | undefined;
    for (let k = 0; k < cycles; k++) {
      const start = this.startOf(pace.cycle + k);
      const end = this.startOf(pace.cycle + k + 1);
      let wanted = false;
      for (let r = 0; r < relays.length; r++) {
        const relay = relays[r];
        const served =
          !relay.overlaps(start, end) ||
          relay.offer(start, end, (k + 1) / (cycles + 1), point.pick(r, bends[k]));
        relay.mode = served ? 'drop' : 'pass';
        wanted ||= !served;
      }
      if (!wanted) continue;
      landed ??= inner.save();
      this.tentatively(() => {
        if (inner.time !== start) {
          inner.restore(origin);
          if (k > 0) this.leap(base, k, timers);
        }
        inner.seat(relays, end);
        inner.runTo(Infinity, end);
      });
    }
    if (landed) inner.restore(landed);
  }

  /** For each skipped cycle, how far the observed leaves are from a straight line through the jump. */
  private bends(cycles: number): Float64Array[] {
    const { space, tracer, system } = this.inner;
    const { readout } = tracer.audience;
    const count = readout.leaves.length;
    const rows = space.topology ? space.topologies.leavesOf(space.topology, readout) : 0;
    const [vector, leaves] = space.vectors;
    const last = this.forecast.deviation(cycles);
    const all = new Float64Array(cycles * count);
    return Array.from({ length: cycles }, (_, k) => {
      const deviation = this.forecast.deviation(k);
      const share = (k + 1) / (cycles + 1);
      for (let j = 0; j < system.width; j++) vector[j] = deviation[j] - share * last[j];
      space.kernel.run.product(rows, count, vector.byteOffset, leaves.byteOffset);
      for (let j = 0; j < count; j++) all[k * count + j] = leaves[j];
      return all.subarray(k * count, (k + 1) * count);
    });
  }
}
