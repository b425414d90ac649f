import { EnvelopeRecorder } from '../observe/envelope';
import type { Observer } from '../observe/observer';
import type { SteppableEngine } from '../piecewise/steppable';
import type { Trace } from '../run';
import type { LogReader } from '../switching/log';
import { snapshotsOf } from './judge';
import { Tap } from './tap';

/** A period is stepped, and shown when it is skipped, in this many slices. */
export const SLICES = 64;

export interface Summed {
  readonly slices: ReadonlyMap<Observer, readonly Trace[]>;
  /** This holds a snapshot from the end of each slice. */
  readonly states: readonly Float64Array[];
}

/** Steps through periods for one list of observers. It stops at every slice, whoever is watching. */
export class PeriodStepper {
  private readonly live: readonly Tap[];
  private readonly summing: readonly Tap[];
  private readonly taps: readonly Tap[];
  private readonly snapshot: () => Float64Array;

  constructor(
    private readonly engine: SteppableEngine,
    private readonly period: number,
    readonly observers: readonly Observer[],
  ) {
    const taps = (): Tap[] => observers.map(({ signals, coarse }) => new Tap(signals, coarse));
    [this.live, this.summing] = [taps(), taps()];
    this.taps = [...this.live, ...this.summing];
    this.snapshot = snapshotsOf(engine);
  }

  /** Returns when a slice starts, of the period that starts at `from`. */
  startOf(from: number, slice: number): number {
    return from + (slice * this.period) / SLICES;
  }

  /** Steps one slice. */
  stepTo(end: number, live: readonly Observer[], readers: readonly LogReader[]): void {
    this.observers.forEach((observer, k) => {
      this.live[k].target = live.includes(observer) ? observer : undefined;
    });
    this.engine.setObservers(this.taps, end);
    this.engine.runTo(Infinity, Math.min(end, this.engine.stop), readers);
  }

  /** Steps the whole period that starts at the engine's time, and sums up its slices for some observers. */
  step(summed: readonly Observer[]): Summed {
    const from = this.engine.time;
    const to = this.startOf(from, SLICES);
    const recorders = summed.map((observer) => {
      const detail = observer.coarse ? 'overview' : 'totalled';
      const recorder = new EnvelopeRecorder(observer.signals, from, to, SLICES, detail);
      return (this.summing[this.observers.indexOf(observer)].target = recorder);
    });
    const states: Float64Array[] = [];
    try {
      for (let slice = 1; slice <= SLICES; slice++) {
        this.stepTo(this.startOf(from, slice), [], []);
        states.push(this.snapshot());
      }
      // This puts the sources back on their formulas.
      this.engine.skipTo(this.engine.time, []);
    } finally {
      for (const tap of this.taps) tap.target = undefined;
    }
    return {
      slices: new Map(summed.map((observer, k) => [observer, recorders[k].envelope(to).traces])),
      states,
    };
  }
}
