import { createEngine, startEngine } from './choose-engine';
import type { Checkpoint, Engine } from './engine';
import { inSteadyOrder } from './event-order';
import { fingerprint } from './fingerprint';
import { justAfter } from './functions';
import { Graph } from './graph';
import { withStepsResisted } from './ideal-steps';
import type { Circuit, Signal } from './language';
import { copyDoubles } from './memory/slab';
import { EnvelopeRecorder } from './observe/envelope';
import { meterFor, Sampler, type Meter } from './observe/meters';
import type { Observer } from './observe/observer';
import type { Audit, EngineChoice, Envelope, Measurement, RunEvent, RunOptions } from './run';

/** Checkpoints in a run, however long it is. */
const CHECKPOINTS = 200;

interface Milestone {
  readonly checkpoint: Checkpoint;
  readonly eventCount: number;
  /** What each measurement had gathered. */
  readonly tallies: readonly (Float64Array | undefined)[];
}

/** A run with the same past as another's up to a time, as when a fault is added at the cursor. */
export interface Resume {
  readonly from: Simulation;
  readonly at: number;
}

/** One run of a circuit. It keeps an envelope and checkpoints, and replays any window on demand. */
export class Simulation {
  private readonly graph: Graph;
  private readonly meters: readonly Meter[];
  private readonly recorder: EnvelopeRecorder;
  private readonly observers: readonly Observer[];
  private milestones: Milestone[] = [];
  private log: RunEvent[] = [];
  private ordered: readonly RunEvent[] = [];
  private started?: { readonly engine: Engine; readonly choice: EngineChoice };
  /** Where the run goes on from, while the engine is elsewhere. */
  private parked?: Checkpoint;
  private replaying = false;
  private reached = 0;

  constructor(
    circuit: Circuit,
    private readonly options: RunOptions,
    resume?: Resume,
  ) {
    const { stop, probes = [], measurements = [], buckets = 2000, probesFrom = 0 } = options;
    const detail = options.exactProbes ? 'exact' : 'overview';
    if (!(stop > 0 && stop < Infinity)) throw new RangeError('The end time must be above zero.');
    this.graph = new Graph(withStepsResisted(circuit));
    this.meters = measurements.map((measurement) => meterFor(measurement, stop));
    this.recorder = new EnvelopeRecorder(probes, probesFrom, stop, buckets, detail);
    this.observers = probes.length > 0 ? [...this.meters, this.recorder] : this.meters;
    if (resume) this.takeOver(resume);
  }

  get time(): number {
    return this.reached;
  }

  get done(): boolean {
    return this.reached >= this.options.stop;
  }

  get events(): readonly RunEvent[] {
    if (this.ordered.length !== this.log.length) this.ordered = inSteadyOrder(this.log);
    return this.ordered;
  }

  /** Runs to `until` or a little past it. How a run is sliced never changes its results. */
  advance(until: number): void {
    const { stop } = this.options;
    const { engine } = this.start();
    if (this.parked) engine.restore(this.parked);
    this.parked = undefined;
    const spacing = stop / CHECKPOINTS;
    while (this.reached < Math.min(until, stop)) {
      const last = this.milestones[this.milestones.length - 1].checkpoint.time;
      const due = Math.min((Math.floor(last / spacing + 1e-9) + 1) * spacing, stop);
      engine.advance(Math.min(until, due), this.observers);
      this.reached = engine.time;
      if (this.reached >= due && !this.done) this.addMilestone(engine);
    }
  }

  /** One that cannot be taken, or not yet, is null. */
  measurements(): Record<string, number | null> {
    const { measurements = [] } = this.options;
    return Object.fromEntries(
      measurements.map(({ name }, k) => [name, this.meters[k].result(this.reached)]),
    );
  }

  audit(): Audit {
    const { engine, choice } = this.start();
    // A replay leaves the engine's ledger at another time. `advance` restores it from `parked` anyway.
    if (this.parked?.ledger) engine.ledger.restore(this.parked.ledger);
    return { ...choice, ...engine.ledger.balance(this.reached) };
  }

  /** The probes so far. */
  envelope(): Envelope {
    return this.recorder.envelope(this.reached);
  }

  /** Any signals over a window, as far as the run has come. A `picture` is rougher, and quicker. */
  replay(
    from: number,
    to: number,
    signals: readonly Signal[],
    buckets: number,
    detail: 'picture' | 'exact' = to - from > this.options.stop / 50 ? 'picture' : 'exact',
  ): Envelope {
    const recorder = new EnvelopeRecorder(signals, from, to, buckets, detail);
    const end = Math.min(to, this.reached);
    this.revisit(from, end, recorder);
    return recorder.envelope(end);
  }

  /** For each signal its values at times that are in order, from one replay. */
  samples(times: ArrayLike<number>, signals: readonly Signal[]): Float64Array[] {
    const count = times.length;
    const within = Float64Array.from(times, (at) => Math.max(Math.min(at, this.reached), 0));
    const sampler = new Sampler(signals, within);
    if (count > 0) this.revisit(sampler.from, justAfter(sampler.to), sampler);
    return signals.map((_, k) => sampler.tally.subarray(k * count, (k + 1) * count));
  }

  valuesAt(time: number, signals: readonly Signal[]): number[] {
    return this.samples([time], signals).map(([value]) => value);
  }

  private revisit(from: number, to: number, observer: Observer): void {
    const { engine } = this.start();
    this.parked ??= engine.save();
    this.replaying = true;
    try {
      engine.restore(this.milestoneBefore(from).checkpoint);
      engine.advance(to, [observer]);
    } finally {
      this.replaying = false;
    }
  }

  private milestoneBefore(time: number): Milestone {
    const { milestones } = this;
    return milestones.findLast(({ checkpoint }) => checkpoint.time <= time) ?? milestones[0];
  }

  private start(): { engine: Engine; choice: EngineChoice } {
    if (this.started) return this.started;
    const report = (event: RunEvent): void => {
      if (!this.replaying) this.log.push(event);
    };
    const { engine, choice } = createEngine(this.graph, this.options, report);
    if (this.options.kickSpan) engine.softenKicks?.(this.options.kickSpan);
    if (!this.parked) {
      startEngine(engine, this.graph, this.options, report);
      this.addMilestone(engine);
    }
    return (this.started = { engine, choice });
  }

  private addMilestone(engine: Engine): void {
    this.milestones.push({
      checkpoint: engine.save(),
      eventCount: this.log.length,
      tallies: this.meters.map((meter) => copyDoubles(meter.tally)),
    });
  }

  private keyOf(measurement: Measurement, index: number): string {
    const { signals, from } = this.meters[index];
    const settings = Object.entries(measurement).filter(([, value]) => typeof value !== 'object');
    return JSON.stringify([settings, from, signals.map((s) => fingerprint(s, this.graph))]);
  }

  /** Goes back as far as a new probe or measurement needs. */
  private takeOver({ from: other, at }: Resume): void {
    const { measurements = [], probes = [] } = this.options;
    const otherKeys = (other.options.measurements ?? []).map((m, k) => other.keyOf(m, k));
    const meterSources = measurements.map((m, k) => otherKeys.indexOf(this.keyOf(m, k)));
    const otherProbes = other.recorder.signals.map((signal) => fingerprint(signal, other.graph));
    const probeSources = probes.map((s) => otherProbes.indexOf(fingerprint(s, this.graph)));

    let limit = Math.min(at, other.reached, this.options.stop);
    const recorded = probes.length > 0 && this.recorder.from < limit;
    if (recorded) {
      if (probeSources.includes(-1) || !this.recorder.sameSlicesAs(other.recorder)) return;
      limit = this.recorder.sliceStart(limit);
    }
    const milestones = other.milestones
      .filter(({ checkpoint }) => checkpoint.time < limit)
      .map((milestone) => ({
        ...milestone,
        tallies: meterSources.map((source) => milestone.tallies[source]),
      }));
    const last = milestones.findLastIndex(({ checkpoint, tallies }) =>
      this.meters.every((meter, k) => tallies[k] ?? checkpoint.time < meter.from),
    );
    if (last < 1) return;

    const { checkpoint, eventCount, tallies } = milestones[last];
    this.milestones = milestones.slice(0, last + 1);
    this.log = other.log.slice(0, eventCount);
    this.parked = checkpoint;
    this.reached = checkpoint.time;
    this.meters.forEach((meter, k) => meter.tally.set(tallies[k] ?? []));
    if (recorded) this.recorder.adopt(other.recorder, probeSources, limit);
  }
}

/** Runs a circuit to its end time. */
export function simulate(circuit: Circuit, options: RunOptions): Simulation {
  const simulation = new Simulation(circuit, options);
  simulation.advance(options.stop);
  return simulation;
}
