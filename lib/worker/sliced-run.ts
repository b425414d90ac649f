import { levelOf } from '../parts/kit/build';
import { Simulation, SolverError, type Signal, type Trace } from '../solver';
import type { Result } from '../units/result';
import { BUCKETS, edgeOf, type Curve } from './curve';
import type {
  PartState,
  Progress,
  Sample,
  SampleRequest,
  TraceAnswer,
  TraceRequest,
} from './protocol';
import type { Runnable } from './source';

/** The worker cannot hear of an edit during a call, so a call works for only this long. */
const SLICE_MS = 40;
const FIRST_SLICE_MS = 10;

/** A plain mean over a window that holds part of a switching cycle would flicker; a tapered one does not. */
const TAPER = Array.from({ length: 16 }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / 16) ** 2 / 8);

/** One simulation, which advances in short slices of time and takes its signals as texts. */
export class SlicedRun {
  private readonly signals = new Map<string, Result<Signal>>();
  private readonly lists = new Map<string, readonly Signal[]>();
  private readonly probes: readonly string[];
  private readonly states: readonly (PartState & { readonly ref: string })[];
  /** For each of `states`, a signal that is 1 while the part is in that state. */
  private readonly levels: readonly Signal[];
  private started?: Simulation;
  /** The recent speed, in simulated seconds for each millisecond of work. */
  private pace: number;

  constructor(
    readonly source: Runnable,
    probes: readonly string[],
    private resume?: { readonly from: SlicedRun; readonly at: number },
  ) {
    // A probe that the earlier run did not record would send this one back to the start.
    const recorded = probes.filter((text) => resume?.from.probes.includes(text) ?? true);
    this.probes = recorded.filter((text) => this.signal(text).ok);
    const states = [...source.readouts].flatMap(([ref, { states: own = [] }]) =>
      own.map((state) => ({ ref, ...state })),
    );
    this.states = states;
    this.levels = states.map(({ when }) => levelOf(when));
    this.pace = source.options.stop / BUCKETS / SLICE_MS;
  }

  get time(): number {
    return this.started?.time ?? 0;
  }

  /** It is made on first use, so that a circuit with no solution fails as a run does. */
  private get simulation(): Simulation {
    const { circuit, options } = this.source;
    this.started ??= new Simulation(
      circuit,
      { ...options, probes: this.known(this.probes), buckets: BUCKETS },
      this.resume && { from: this.resume.from.simulation, at: this.resume.at },
    );
    this.resume = undefined;
    return this.started;
  }

  private signal(text: string): Result<Signal> {
    const signal = this.signals.get(text) ?? this.source.signal(text);
    this.signals.set(text, signal);
    return signal;
  }

  /** The solver prepares a list of signals once for each array, so the same texts give the same one. */
  private known(texts: readonly string[]): readonly Signal[] {
    const key = JSON.stringify(texts);
    const list =
      this.lists.get(key) ??
      texts.map((text) => this.signal(text)).flatMap((signal) => (signal.ok ? [signal.value] : []));
    this.lists.set(key, list);
    return list;
  }

  private work(): void {
    const deadline = performance.now() + (this.started ? SLICE_MS : FIRST_SLICE_MS);
    const { simulation } = this;
    do {
      const [from, began] = [simulation.time, performance.now()];
      simulation.advance(Math.min(from + (this.pace * SLICE_MS) / 4, this.source.options.stop));
      const pace = (simulation.time - from) / Math.max(performance.now() - began, 0.1);
      // A quiet stretch says little of the switching that may follow it.
      this.pace = Math.min(pace || this.pace, 2 * this.pace, this.source.options.stop / 500);
    } while (!simulation.done && performance.now() < deadline);
  }

  private curves(): Map<string, Curve> {
    if (!this.started) return new Map();
    const { traces, ...grid } = this.started.envelope();
    return new Map(this.probes.map((text, i) => [text, { ...grid, ...traces[i] }]));
  }

  advance(): Progress {
    let ending: Pick<Progress, 'diagnostics' | 'measurements' | 'stats'> = { diagnostics: [] };
    try {
      this.work();
      if (this.simulation.done) ending = this.source.results(this.simulation);
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      ending = { diagnostics: [this.source.explain(error)] };
    }
    return {
      time: Math.min(this.time, this.source.options.stop),
      done: this.started?.done ?? false,
      events: this.started?.events ?? [],
      curves: this.curves(),
      ...ending,
    };
  }

  trace({ grid, first, end, signals }: TraceRequest): TraceAnswer[] {
    const bucketSeconds = (grid.to - grid.from) / grid.buckets;
    const affordable = Math.ceil((this.pace * SLICE_MS * 2) / bucketSeconds);
    const count = Math.min(end - first, affordable);
    const [from, to] = [edgeOf(grid, first), edgeOf(grid, first + count)];
    const known = this.known(signals);
    const traces =
      known.length > 0 ? [...this.simulation.replay(from, to, known, count).traces] : [];
    return signals.map((text) => {
      const signal = this.signal(text);
      return signal.ok
        ? { ok: true, trace: traces.shift() as Trace }
        : { ok: false, error: signal.message };
    });
  }

  private statesAt(time: number): Map<string, PartState> {
    const found = new Map<string, PartState>();
    if (this.states.length === 0) return found;
    const levels = this.simulation.valuesAt(time, this.levels);
    this.states.forEach(({ ref, name, tone }, i) => {
      if (levels[i] > 0.5 && !found.has(ref)) found.set(ref, { name, tone });
    });
    return found;
  }

  sample({ time, window, signals }: SampleRequest): Sample {
    const texts = signals.filter((text) => this.signal(text).ok);
    const known = this.known(texts);
    const from = Math.max(0, time - window);
    const values =
      from < time
        ? this.simulation
            .replay(from, time, known, TAPER.length, 'picture')
            .traces.map(({ mean }) => TAPER.reduce((sum, weight, i) => sum + weight * mean[i], 0))
        : this.simulation.valuesAt(time, known);
    return {
      time,
      window: time - from,
      values: new Map(texts.map((text, i) => [text, values[i]])),
      states: this.statesAt(time),
    };
  }
}
