import type { EnergyAudit } from '../audit/energy-audit';
import type { Checkpoint, Engine } from '../engine';
import { copyDoubles } from '../memory/slab';
import type { Observer } from '../observe/observer';
import { PiecewiseEngine } from '../piecewise/engine';
import type { SteppableEngine } from '../piecewise/steppable';
import type { System } from '../piecewise/system';
import { SolverError, type EventSink } from '../run';
import type { LogReader } from '../switching/log';
import type { SwitchingRecorder } from '../switching/recorder';
import { delayed, recurring } from '../switching/skipped';
import { watchCycle, type Cycle } from './cycle';
import { CycleObserver } from './cycle-observer';
import { imbalanceOf, recordSkippedEnergy } from './energy-balance';
import { Forecast } from './forecast';
import { jacobianOf } from './jacobian';
import { JumpControl } from './jump-control';
import type { Repetition } from './repetition';
import { allocateScratch, scratchDoubles, type Scratch } from './scratch';
import type { Timebase } from './timebase';

const SHORTEST_JUMP = 2;

/** A checkpoint of fast mode also holds what it needs to repeat its jumps. */
interface OwnCheckpoint extends Checkpoint {
  readonly control: JumpControl;
  /** This is the start of the cycle that has just ended, if that was stepped as a `Cycle`. */
  readonly opening: Checkpoint | undefined;
}

/**
 * Skips switching cycles. It steps one cycle (the base), jumps ahead by repeating that cycle's
 * linearised map, and then steps another (the landing) to check the result. Where cycles do not
 * repeat, it runs as the piecewise engine does.
 */
export class FastEngine implements Engine {
  readonly inner: SteppableEngine;
  private readonly scratch: Scratch;
  private readonly forecast: Forecast;
  private control = new JumpControl();
  private base?: Cycle;
  /** After a restore, this is the checkpoint, until the cycle before it has been stepped again. */
  private restored?: OwnCheckpoint;
  private observers: readonly Observer[] = [];
  private recorder?: SwitchingRecorder;
  private cycleObservers: CycleObserver[] = [];
  /** While a cycle may yet be thrown away, the monitors' events are counted and not reported. */
  private tentative = false;
  private withheld = 0;

  constructor(
    system: System,
    private readonly timebase: Timebase,
    stop: number,
    report: EventSink,
  ) {
    const filter: EventSink = (event) => {
      if (this.tentative) this.withheld++;
      else report(event);
    };
    const inner = new PiecewiseEngine(system, stop, filter, scratchDoubles(system));
    this.inner = inner.placeEventsLoosely();
    this.scratch = allocateScratch(system, this.inner.spareMemory);
    this.forecast = new Forecast(this.inner, this.scratch);
  }

  softenKicks(seconds: number): void {
    this.inner.softenKicks(seconds);
  }

  get time(): number {
    return this.inner.time;
  }

  get energyAudit(): EnergyAudit {
    return this.inner.energyAudit;
  }

  startFromRest(): void {
    this.inner.startFromRest();
  }

  advance(until: number, observers: readonly Observer[], recorder?: SwitchingRecorder): void {
    const { inner } = this;
    this.recorder = recorder;
    const { period, longest } = this.timebase;
    if (observers !== this.observers) {
      this.observers = observers;
      this.cycleObservers = observers.map(
        (observer) => new CycleObserver(observer, (longest + 2) * period),
      );
    }
    if (this.restored) this.recoverBase(this.restored);
    while (inner.time < until && inner.time < inner.stop) {
      const { control, base } = this;
      if (
        inner.time < this.startOf(control.cycle) ||
        this.startOf(control.cycle + 1) > inner.stop
      ) {
        const start = this.startOf(control.cycle);
        this.base = undefined;
        inner.setObservers(observers, until);
        inner.runTo(
          until,
          inner.time < start ? Math.min(start, inner.stop) : inner.stop,
          this.readers,
        );
      } else if (!base?.repetition || !this.jump(base, base.repetition)) {
        this.adopt(this.stepCycle(control.cycle, 'sum'), 0);
      }
    }
  }

  save(): Checkpoint {
    if (this.restored) return this.restored;
    const own = { control: this.control.copy(), opening: this.base?.opening };
    return Object.assign(this.inner.save(), own);
  }

  restore(checkpoint: Checkpoint): void {
    const { delay, period } = this.timebase;
    const isOwn = this.inner.owns(checkpoint) && 'control' in checkpoint;
    const own = isOwn ? (checkpoint as OwnCheckpoint) : undefined;
    this.inner.restore(checkpoint);
    this.base = undefined;
    this.restored = own?.opening && own;
    this.control =
      own?.control.copy() ?? new JumpControl(Math.ceil((checkpoint.time - delay) / period) + 1);
  }

  private get readers(): LogReader[] {
    return this.recorder ? [this.recorder] : [];
  }

  private startOf(cycle: number): number {
    return this.timebase.delay + cycle * this.timebase.period;
  }

  /** Steps the cycle before a checkpoint again: the observers may be new, and need its summary. */
  private recoverBase(checkpoint: OwnCheckpoint): void {
    const { opening } = checkpoint;
    this.restored = undefined;
    if (!opening) return;
    this.inner.restore(opening);
    // The recorder needs the instant in which that cycle ends, but its events are in the past.
    this.recorder?.beginAt(opening.time);
    this.recorder?.beginTrial();
    this.base = this.tentatively(() => this.stepCycle(this.control.cycle - 1, 'keep'));
    this.recorder?.endTrial();
    for (const observer of this.cycleObservers) observer.endCycle();
    this.inner.restore(checkpoint);
  }

  private stepCycle(index: number, mode: 'sum' | 'keep'): Cycle {
    const end = this.startOf(index + 1);
    for (const observer of this.cycleObservers) observer.beginCycle(mode);
    this.inner.setObservers(this.cycleObservers, end);
    return watchCycle(
      this.inner,
      this.scratch,
      { end, period: this.timebase.period },
      this.readers,
    );
  }

  /** Few cycles need a Jacobian, so the one that has just ended is stepped again for it. */
  private linearise(base: Cycle): Float64Array | undefined {
    const { inner } = this;
    const present = inner.save();
    inner.setObservers(this.cycleObservers, -Infinity);
    const jacobian = this.tentatively(() => jacobianOf(inner, base, this.scratch));
    inner.restore(present);
    return jacobian;
  }

  /**
   * Does work that may be thrown away. Returns undefined if the circuit has no solution from the
   * state that a jump gave it.
   */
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
    for (const observer of this.cycleObservers) {
      observer.releaseKept();
      observer.endCycle();
    }
    const { base } = this;
    this.control.stepped(cycle, skipped, cycle.kind === base?.kind && cycle.logic === base.logic);
    this.base = cycle;
  }

  /** Tries a jump. Returns true if it moved on, or found that a shorter jump is worth trying. */
  private jump(base: Cycle, { timers, until }: Repetition): boolean {
    const { inner, control, forecast, recorder } = this;
    const available = Math.floor((until - inner.time) / this.timebase.period - 1e-6) - 1;
    const most = Math.min(control.jumpLimitOf(base.kind), available, this.timebase.longest);
    if (most < SHORTEST_JUMP) return false;
    const jacobian = control.jacobianFor(base.kind, () => this.linearise(base));
    const cycles = jacobian ? forecast.project(base, jacobian, most) : 0;
    if (jacobian && cycles < SHORTEST_JUMP) control.foundNoRoom();
    if (!jacobian || cycles < SHORTEST_JUMP) return false;

    // The outputs must be forecast now, in the topology that the base cycle ended in, since the
    // landing cycle may end in another.
    const watched = this.cycleObservers.some((observer) =>
      observer.overlaps(inner.time, this.startOf(control.cycle + cycles)),
    );
    const forecastOutputs = watched && forecast.outputsOver(base, inner.dispatcher.readout, cycles);
    const origin = inner.save();
    const undo = (): void => {
      inner.restore(origin);
      recorder?.undoTrial();
    };
    recorder?.beginTrial();
    const landing = this.tentatively(() => {
      const skip = (): void => this.skipCycles(base, cycles, timers);
      if (recorder) recorder.moveInstant(cycles * base.period, inner.solution, skip);
      else skip();
      return this.stepCycle(control.cycle + cycles, 'keep');
    });
    if (!landing?.repetition || landing.logic !== base.logic || this.withheld > 0) {
      undo();
      return control.missed(base.kind, cycles);
    }
    const jump = { base, landing, cycles };
    const jumpError = forecast.errorOf(base, landing, jacobian, cycles);
    const imbalance = imbalanceOf(inner, forecast, jump, jumpError.lost);
    const error = Math.max(jumpError.error, imbalance.error);
    if (!(error <= 1)) {
      undo();
      return control.missed(base.kind, cycles, error);
    }
    inner.shiftState(jumpError.lost);
    recordSkippedEnergy(inner, jump, imbalance);
    if (forecastOutputs) this.reportSkipped(base, origin, cycles, timers, forecastOutputs);
    if (recorder) this.logJump(recorder, cycles);
    control.landed(base.kind, cycles, error);
    this.adopt(landing, cycles);
    return true;
  }

  /** From the end of the base cycle, puts the engine at the start of a later one. */
  private skipCycles(base: Cycle, cycles: number, timers: readonly number[]): void {
    const { state } = this.inner;
    const change = copyDoubles(this.forecast.deviation(cycles));
    for (let k = 0; k < change.length; k++) change[k] += base.first[k] - state[k];
    this.inner.shiftState(change);
    this.inner.skipTo(this.startOf(this.control.cycle + cycles), timers);
  }

  /** Passes on the events of the cycle after a jump, and first the cycles that they stand for. */
  private logJump(recorder: SwitchingRecorder, cycles: number): void {
    const { period } = this.timebase;
    const time = this.startOf(this.control.cycle);
    const events = recorder.endTrial();
    const skipped = delayed(recurring(events), -cycles * period);
    recorder.reader.read({ type: 'skipped', time, period, cycles, events: skipped });
    for (const event of events) recorder.reader.read(event);
  }

  /** Offers each skipped cycle to the observers, and steps it for those that want it in pieces. */
  private reportSkipped(
    base: Cycle,
    origin: Checkpoint,
    cycles: number,
    timers: readonly number[],
    forecastOutputs: Float64Array,
  ): void {
    const { inner, cycleObservers, control } = this;
    const { dispatcher } = inner;
    const count = dispatcher.readout.outputs.length;
    const forecastFor = (observer: number, cycle: number): Float64Array =>
      dispatcher.pick(
        observer,
        forecastOutputs,
        (cycle + 1) * count,
        this.startOf(control.cycle + cycle + 0.5),
      );
    cycleObservers.forEach((observer, r) => {
      observer.anchor('before', forecastFor(r, -1));
      observer.anchor('after', forecastFor(r, cycles));
    });
    const servedUntil = cycleObservers.map(() => 0);
    let landed: Checkpoint | undefined;
    for (let k = 0; k < cycles; k++) {
      const start = this.startOf(control.cycle + k);
      const end = this.startOf(control.cycle + k + 1);
      let wanted = false;
      for (let r = 0; r < cycleObservers.length; r++) {
        const observer = cycleObservers[r];
        if (k >= servedUntil[r] && observer.overlaps(start, end)) {
          const count = k > 0 ? observer.groupFrom(start, end - start, cycles - k) : 1;
          const middle = k + (count - 1) / 2;
          const until = this.startOf(control.cycle + k + count);
          if (
            observer.offer(start, until, count, (middle + 1) / (cycles + 1), forecastFor(r, middle))
          )
            servedUntil[r] = k + count;
        }
        const served = k < servedUntil[r] || !observer.overlaps(start, end);
        observer.mode = served ? 'drop' : 'pass';
        wanted ||= !served;
      }
      if (!wanted) continue;
      landed ??= inner.save();
      this.tentatively(() => {
        if (inner.time !== start) {
          inner.restore(origin);
          if (k > 0) this.skipCycles(base, k, timers);
        }
        inner.setObservers(cycleObservers, end);
        inner.runTo(Infinity, end, []);
      });
    }
    if (landed) inner.restore(landed);
  }
}
