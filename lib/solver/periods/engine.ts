import type { EnergyAudit } from '../audit/energy-audit';
import type { Checkpoint, Engine } from '../engine';
import type { Observer } from '../observe/observer';
import type { SteppableEngine } from '../piecewise/steppable';
import { SolverError, type EventSink } from '../run';
import { sampledBy } from '../settling/sources';
import type { SwitchingRecorder } from '../switching/recorder';
import { familiesOf, isCounting, keepsPower, looksSettled, periodsAlike } from './judge';
import { snapshotsOf, type Family } from './judge';
import { markOf, Shift, type Mark } from './shift';
import { PeriodStepper, SLICES, type Summed } from './stepper';
import { showSkipped, summedOf, type Skip } from './stride';

/** A stride skips at least and at most so many periods. */
const SKIPPED = { fewest: 2, most: 48 };
/**
 * Between its jumps over cycles, fast mode takes this many times as long as the cycles that it steps.
 * It gives way to slices only where it would take longer than `LEAST_WORK` stepped periods.
 */
const JUMPING_COST = 3;
const LEAST_WORK = 5;
/** It goes back to its jumps if no two periods have ended alike within this many. */
const PATIENCE = 4.5;
/** After a try that skipped nothing, the next waits twice as long, up to this many periods. */
const LONGEST_WAIT = 16;
/** So many slices at the ends of two periods decide whether a landing is tried, which compares them all. */
const TRIED_SLICES = SLICES / 2;
/** What is left of a start-up has usually fallen by this factor in the landing. */
const DECAY = 4;
/** Two sums for one time differ by less than this share of the run. A pause is hardly ever so near. */
const ROUNDING = 1e-13;

/** This is what decides when the next stride is tried. */
interface Watch {
  /** The present period ends so many periods before the end of the run. */
  readonly left: number;
  /** These are from the ends of the last periods, up to three of them. */
  readonly marks: readonly Mark[];
  /** These are from the ends of the last slices. It is undefined while cycles are jumped over. */
  readonly states: readonly Float64Array[] | undefined;
  /** So much time had been skipped at the last mark. */
  readonly skipped: number;
  /** The large capacitors and the power have stood still since then. It is the last mark's time if the capacitors moved. */
  readonly steadySince: number;
  readonly lastEvent: number;
  /** No stride is tried before this time. */
  readonly notBefore: number;
  readonly wait: number;
  readonly most: number;
}

/** This is how things stand after a try. Without a `skip`, it came to nothing. */
interface Stride {
  readonly skip?: Skip;
  readonly end: Checkpoint;
  readonly watch: Watch;
}

interface OwnCheckpoint extends Checkpoint {
  readonly watch: Watch;
}

/** `engine` runs between the strides, and `steppable` is the piecewise engine that it is or holds. */
export interface Inner {
  readonly engine: Required<Engine>;
  readonly steppable: SteppableEngine;
}

/**
 * Skips whole periods of the mains and the dimming once a circuit has settled, whatever its pulses do
 * within them. It steps each period in slices. If two end alike, it moves the time on by some periods,
 * and steps one more (the landing), which must be like the last. Periods are counted from the end of the run.
 */
export class PeriodEngine implements Engine {
  private readonly inner: Required<Engine>;
  private readonly steppable: SteppableEngine;
  private readonly families: readonly Family[];
  private readonly snapshot: () => Float64Array;
  private readonly steppers = new WeakMap<readonly Observer[], PeriodStepper>();
  /** By their start. A replay would come to the same ones, so it need not try them again. */
  private readonly strides = new Map<number, Stride>();
  /** This is `ROUNDING` in periods. */
  private readonly rounding: number;
  private watch: Watch;
  /** The events of a landing are counted and not reported, since it is thrown away if it has any. */
  private isMuted = false;
  private eventCount = 0;

  constructor(
    make: (report: EventSink) => Inner,
    private readonly period: number,
    report: EventSink,
  ) {
    ({ engine: this.inner, steppable: this.steppable } = make((event) => {
      this.eventCount++;
      if (this.isMuted) return;
      this.watch = { ...this.watch, lastEvent: event.time };
      report(event);
    }));
    this.rounding = (ROUNDING * this.steppable.stop) / period;
    this.families = familiesOf(this.steppable.system);
    this.snapshot = snapshotsOf(this.steppable);
    this.watch = this.watchFrom(0);
  }

  get time(): number {
    return this.inner.time;
  }

  get energyAudit(): EnergyAudit {
    return this.inner.energyAudit;
  }

  softenKicks(seconds: number): void {
    this.inner.softenKicks(seconds);
  }

  startFromRest(): void {
    this.inner.startFromRest();
    this.watch = this.watchFrom(0);
  }

  advance(until: number, observers: readonly Observer[], recorder?: SwitchingRecorder): void {
    const { inner, steppable } = this;
    while (inner.time < Math.min(until, steppable.stop)) {
      const closing = this.watch.left > 0 ? this.justBefore(this.endOf(this.watch.left)) : Infinity;
      if (inner.time >= closing) {
        if (this.closePeriod()) this.stride(this.stepperFor(observers), recorder);
      } else if (this.watch.states) this.stepSlice(until, observers, recorder);
      else inner.advance(Math.min(until, closing), observers, recorder);
    }
  }

  save(): Checkpoint {
    const checkpoint: OwnCheckpoint = { ...this.inner.save(), watch: this.watch };
    return checkpoint;
  }

  restore(checkpoint: Checkpoint): void {
    this.inner.restore(checkpoint);
    const isOwn = this.steppable.owns(checkpoint);
    this.watch = isOwn ? (checkpoint as OwnCheckpoint).watch : this.watchFrom(checkpoint.time);
  }

  private get jumpsCycles(): boolean {
    return this.inner !== this.steppable;
  }

  private endOf(left: number): number {
    return this.steppable.stop - left * this.period;
  }

  private justBefore(time: number): number {
    return time - this.rounding * this.period;
  }

  /** Returns how many whole periods follow the one that goes on from a time. */
  private leftAfter(time: number): number {
    return Math.max(Math.ceil((this.steppable.stop - time) / this.period - this.rounding) - 1, 0);
  }

  private watchFrom(time: number): Watch {
    return {
      left: this.leftAfter(time),
      marks: [],
      states: this.jumpsCycles ? undefined : [],
      skipped: 0,
      steadySince: time,
      lastEvent: time,
      notBefore: time,
      wait: 1,
      most: SKIPPED.most,
    };
  }

  private stepperFor(observers: readonly Observer[]): PeriodStepper {
    const { steppers, steppable, period } = this;
    const stepper = steppers.get(observers) ?? new PeriodStepper(steppable, period, observers);
    steppers.set(observers, stepper);
    return stepper;
  }

  private stepSlice(
    until: number,
    observers: readonly Observer[],
    recorder?: SwitchingRecorder,
  ): void {
    const { steppable, period } = this;
    const { left } = this.watch;
    const slicesLeft = Math.ceil(
      ((this.endOf(left) - this.time) / period - this.rounding) * SLICES,
    );
    const end = this.endOf(left + Math.max(slicesLeft - 1, 0) / SLICES);
    steppable.setObservers(observers, Math.min(until, end));
    const readers = recorder ? [recorder] : [];
    steppable.runTo(until, end, readers);
    if (this.time < this.justBefore(end)) return;
    // A source's corner may come first by rounding. A pause there would lose the slice.
    steppable.runTo(Infinity, end, readers);
    const kept = this.watch.states?.slice(1 - SLICES - TRIED_SLICES) ?? [];
    this.watch = { ...this.watch, states: [...kept, this.snapshot()] };
  }

  /** Compares the state with that of a period ago. Returns true if a stride is worth trying. */
  private closePeriod(): boolean {
    const { watch, time, steppable } = this;
    // Loosely placed events let a sine drift. An engine that skips cycles resets it at each jump.
    if (watch.states) steppable.skipTo(time, []);
    this.watch = this.marked();
    const isCalm = this.watch.steadySince < time;
    const sampled = sampledBy(steppable.system.graph, this.watch.steadySince);
    const isReady =
      isCalm &&
      time >= Math.max(watch.notBefore, this.justBefore(sampled + this.period)) &&
      watch.left > SKIPPED.fewest;
    if (!watch.states) {
      if (isReady && this.workLeftSince(watch) > LEAST_WORK)
        this.resume({ ...this.watch, states: [], notBefore: time });
      return false;
    }
    if (watch.states.length < SLICES + TRIED_SLICES) return false;
    if (isReady && this.endsAlike(watch.states)) return true;
    const isInVain = !isCalm || time > watch.notBefore + PATIENCE * this.period;
    if (this.jumpsCycles && isInVain) this.resume(this.waiting());
    return false;
  }

  /** Returns the watch with a mark at the present time. */
  private marked(): Watch {
    const { watch, time, steppable } = this;
    const [before, now] = [watch.marks.at(-1), markOf(steppable)];
    const marks = [...watch.marks.slice(-2), now];
    const isCalm = before !== undefined && looksSettled(steppable.system, before.state, now.state);
    const isLoadChanged = marks.length === 3 && !keepsPower(marks);
    return {
      ...watch,
      left: this.leftAfter(time),
      marks,
      skipped: this.energyAudit.skippedSeconds,
      steadySince: !isCalm ? time : isLoadChanged ? before.checkpoint.time : watch.steadySince,
    };
  }

  /** Returns the stepped periods that jumps over cycles would be worth, if they went on as since an earlier mark. */
  private workLeftSince({ marks, skipped, left }: Watch): number {
    const span = this.time - (marks.at(-1)?.checkpoint.time ?? 0);
    const stepped = 1 - (this.energyAudit.skippedSeconds - skipped) / span;
    return Math.min(JUMPING_COST * stepped, 1) * Math.min(left, SKIPPED.most);
  }

  /** Has the inner engine go on from where the slices have come to, or give way to them. */
  private resume(watch: Watch): void {
    this.inner.restore(this.steppable.save());
    this.watch = watch;
  }

  private waiting(): Watch {
    const { watch } = this;
    return {
      ...watch,
      states: this.jumpsCycles ? undefined : watch.states,
      notBefore: this.time + (watch.wait - this.rounding) * this.period,
      wait: Math.min(2 * watch.wait, LONGEST_WAIT),
      most: Math.max(Math.floor(watch.most / 2), 2 * SKIPPED.fewest),
    };
  }

  private endsAlike(states: readonly Float64Array[]): boolean {
    const { marks } = this.watch;
    const since = this.time - (states.length / SLICES) * this.period;
    return (
      marks.length === 3 &&
      this.watch.lastEvent <= since &&
      !isCounting(this.steppable.system, marks[1].checkpoint, marks[2].checkpoint) &&
      DECAY * periodsAlike(this.families, states.slice(0, TRIED_SLICES), states.slice(SLICES)) >
        this.watch.left
    );
  }

  private stride(stepper: PeriodStepper, recorder?: SwitchingRecorder): void {
    const { time } = this;
    const known = this.strides.get(time);
    const { stride, slices } = known
      ? { stride: known, slices: known.skip && this.summariesOf(known.skip, stepper) }
      : this.tryStride(stepper);
    this.strides.set(time, stride);
    if (stride.skip && slices) showSkipped(stepper, stride.skip, slices, recorder);
    this.inner.restore(stride.end);
    this.watch = stride.watch;
  }

  private tryStride(stepper: PeriodStepper): { stride: Stride; slices?: Summed['slices'] } {
    const { steppable, period, watch } = this;
    const [first, second, last] = watch.marks;
    const unskipped = { stride: { end: last.checkpoint, watch: this.waiting() } };
    const shift = new Shift(steppable, [first, second, last], period, watch.most);
    const skip = { shift, count: shift.room() };
    const landing = skip.count >= SKIPPED.fewest && this.land(skip, stepper);
    const states = watch.states?.slice(-SLICES) ?? [];
    if (!landing || periodsAlike(this.families, states, landing.states) <= watch.left)
      return unskipped;
    const end = markOf(steppable);
    const after: Watch = {
      ...watch,
      left: this.leftAfter(this.time),
      marks: [landing.start, end],
      states: landing.states,
      skipped: this.energyAudit.skippedSeconds,
      wait: 1,
      most: Math.min(2 * watch.most, SKIPPED.most),
    };
    return { stride: { skip, end: end.checkpoint, watch: after }, slices: landing.slices };
  }

  /** Gives nothing if anything new happens in the landing. */
  private land(skip: Skip, stepper: PeriodStepper): (Summed & { start: Mark }) | undefined {
    const { steppable, eventCount } = this;
    this.isMuted = true;
    try {
      skip.shift.to(skip.count);
      const start = markOf(steppable);
      const summed = stepper.step(summedOf(stepper.observers, skip));
      const isNew =
        this.eventCount > eventCount ||
        isCounting(steppable.system, start.checkpoint, steppable.save());
      return isNew ? undefined : { ...summed, start };
    } catch (error) {
      if (error instanceof SolverError) return undefined;
      throw error;
    } finally {
      this.isMuted = false;
    }
  }

  /** Steps the landing of a known stride again, if any observer needs its summaries. */
  private summariesOf(skip: Skip, stepper: PeriodStepper): Summed['slices'] {
    const summed = summedOf(stepper.observers, skip);
    if (summed.length === 0) return new Map();
    skip.shift.to(skip.count);
    return stepper.step(summed).slices;
  }
}
