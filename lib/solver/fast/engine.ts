import type { Ledger } from '../audit/ledger';
import type { Checkpoint, Engine } from '../engine';
import { copyDoubles } from '../memory/slab';
import type { Observer } from '../observe/observer';
import { PiecewiseEngine } from '../piecewise/engine';
import type { System } from '../piecewise/system';
import { SolverError, type EventSink } from '../run';
import { bookSkipped, shortfallOf } from './books';
import { Cycle } from './cycle';
import { Forecast } from './forecast';
import { jacobianOf } from './jacobian';
import { Pace } from './pace';
import { Relay } from './relay';
import type { Repetition } from './repetition';
import type { Rhythm } from './rhythm';
import { layScratch, scratchDoubles, type Scratch } from './scratch';

const SHORTEST_JUMP = 2;

/** With what fast mode needs to repeat its jumps. */
interface OwnCheckpoint extends Checkpoint {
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
  private readonly scratch: Scratch;
  private readonly forecast: Forecast;
  private pace = new Pace();
  private base?: Cycle;
  /** After a restore: the checkpoint, while the cycle before it has yet to be stepped again. */
  private restored?: OwnCheckpoint;
  private observers: readonly Observer[] = [];
  private relays: Relay[] = [];
  /** While a cycle may be thrown away, its events are only counted. */
  private tentative = false;
  private withheld = 0;

  constructor(
    system: System,
    private readonly rhythm: Rhythm,
    stop: number,
    report: EventSink,
  ) {
    const filter: EventSink = (event) => {
      if (this.tentative) this.withheld++;
      else report(event);
    };
    this.inner = new PiecewiseEngine(system, stop, filter, scratchDoubles(system));
    this.scratch = layScratch(system, this.inner.space.spare);
    this.forecast = new Forecast(this.inner, this.scratch);
  }

  softenKicks(seconds: number): void {
    this.inner.softenKicks(seconds);
  }

  get time(): number {
    return this.inner.time;
  }

  get ledger(): Ledger {
    return this.inner.ledger;
  }

  startFromRest(): void {
    this.inner.startFromRest();
  }

  advance(until: number, observers: readonly Observer[]): void {
    const { inner } = this;
    const { period, longest } = this.rhythm;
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
    const own = { pace: this.pace.copy(), opening: this.base?.opening };
    return Object.assign(this.inner.save(), own);
  }

  restore(checkpoint: Checkpoint): void {
    const { delay, period } = this.rhythm;
    const own = this.inner.owns(checkpoint)
      ? (checkpoint as Checkpoint as OwnCheckpoint)
      : undefined;
    this.inner.restore(checkpoint);
    this.base = undefined;
    this.restored = own?.opening && own;
    this.pace = own?.pace.copy() ?? new Pace(Math.ceil((checkpoint.time - delay) / period) + 1);
  }

  private startOf(cycle: number): number {
    return this.rhythm.delay + cycle * this.rhythm.period;
  }

  /** Steps the cycle before a checkpoint again: the observers may be new, and need its summary. */
  private recoverBase(checkpoint: OwnCheckpoint): void {
    const { opening } = checkpoint;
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
    return new Cycle(this.inner, this.scratch, end, this.rhythm.period).run();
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
    const { space, system, sources } = inner;
    const linearise = (): Float64Array =>
      jacobianOf(base, { space, system, sources, ...this.scratch });
    const jacobian = pace.jacobianFor(base.kind, linearise);
    const cycles = jacobian ? forecast.project(base, jacobian, most) : 0;
    if (!jacobian || cycles < SHORTEST_JUMP) return false;

    // In the topology that the base cycle ended in: the cycle after the jump may end in another.
    const watched = this.relays.some((relay) =>
      relay.overlaps(inner.time, this.startOf(pace.cycle + cycles)),
    );
    const outline = watched && forecast.outline(base, inner.tracer.audience.readout, cycles);
    const origin = inner.save();
    const landing = this.tentatively(() => {
      this.leap(base, cycles, timers);
      return this.stepCycle(pace.cycle + cycles, 'keep');
    });
    const alike = landing?.repetition && landing.activity === base.activity && this.withheld === 0;
    if (!landing || !alike) {
      inner.restore(origin);
      return pace.missed(base.kind, cycles);
    }
    const jump = { base, landing, cycles };
    const verdict = forecast.judge(base, landing, jacobian, cycles);
    const shortfall = shortfallOf(inner, forecast, jump, verdict.lost);
    const error = Math.max(verdict.error, shortfall.error);
    if (!(error <= 1)) {
      inner.restore(origin);
      return pace.missed(base.kind, cycles, error);
    }
    this.shift(verdict.lost);
    bookSkipped(inner, jump, shortfall);
    if (outline) this.showSkipped(base, origin, cycles, timers, outline);
    pace.landed(base.kind, cycles, error);
    this.adopt(landing, cycles);
    return true;
  }

  /** From the end of the base cycle, puts the engine at the start of a later one. */
  private leap(base: Cycle, cycles: number, timers: readonly number[]): void {
    const { state } = this.inner.space;
    const change = copyDoubles(this.forecast.deviation(cycles));
    for (let k = 0; k < change.length; k++) change[k] += base.first[k] - state[k];
    this.shift(change);
    this.inner.leap(this.startOf(this.pace.cycle + cycles), timers);
  }

  /** Adds to the state, and takes the dependent stores along. */
  private shift(change: Float64Array): void {
    const { state, stored, kernel, topology } = this.inner.space;
    const [vector, levels] = this.scratch.vectors;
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
    outline: Float64Array,
  ): void {
    const { inner, relays, pace } = this;
    const { audience } = inner.tracer;
    const count = audience.readout.leaves.length;
    const forecastFor = (relay: number, cycle: number): Float64Array =>
      audience.pick(relay, outline, (cycle + 1) * count, this.startOf(pace.cycle + cycle + 0.5));
    relays.forEach((relay, r) => {
      relay.anchor(0, forecastFor(r, -1));
      relay.anchor(1, forecastFor(r, cycles));
    });
    let landed: Checkpoint | undefined;
    for (let k = 0; k < cycles; k++) {
      const start = this.startOf(pace.cycle + k);
      const end = this.startOf(pace.cycle + k + 1);
      let wanted = false;
      for (let r = 0; r < relays.length; r++) {
        const relay = relays[r];
        const served =
          !relay.overlaps(start, end) ||
          relay.offer(start, end, (k + 1) / (cycles + 1), forecastFor(r, k));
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
}
