import { levelOf } from '../parts/kit/build';
import { Simulation, SolverError, type Signal, type Trace } from '../solver';
import type { Detail } from '../solver/observe/envelope';
import type { Result } from '../units/result';
import { Chore, SLICE_MS } from './chore';
import { BUCKETS, edgeOf, type Curve, type Span } from './curve';
import type {
  Findings,
  PartState,
  Progress,
  Sample,
  SampleRequest,
  TraceAnswer,
  TraceRequest,
} from './protocol';
import type { Runnable } from './source';
import { meanSpan } from './spans';

const FIRST_SLICE_MS = 10;
/** Before this much work, the pace says more of the compiler's warming up than of the run. */
const ESTIMATE_AFTER_MS = 500;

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
  private workedMs = 0;
  private readonly sampling = new Chore((request: SampleRequest) => this.sampled(request));
  private readonly measuring = new Chore((texts: readonly string[]) =>
    this.source.findings(this.simulation, texts),
  );

  constructor(
    readonly source: Runnable,
    probes: readonly string[],
  ) {
    this.probes = probes.filter((text) => this.signal(text).ok);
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
    this.started ??= new Simulation(circuit, {
      ...options,
      probes: this.known(this.probes),
      buckets: BUCKETS,
    });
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
      const spent = performance.now() - began;
      const pace = (simulation.time - from) / Math.max(spent, 0.1);
      this.workedMs += spent;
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
    let ending: Partial<Findings> = {};
    try {
      this.work();
      if (this.simulation.done) ending = this.measure(this.source.measured) ?? {};
    } catch (error) {
      if (!(error instanceof SolverError)) throw error;
      ending = { diagnostics: [this.source.explain(error)] };
    }
    return {
      time: Math.min(this.time, this.source.options.stop),
      done: this.started?.done ?? false,
      events: this.started?.events ?? [],
      curves: this.curves(),
      secondsLeft: this.secondsLeft,
      diagnostics: [],
      ...ending,
    };
  }

  private get secondsLeft(): number | undefined {
    const { time, workedMs, source } = this;
    if (workedMs < ESTIMATE_AFTER_MS || time === 0) return undefined;
    return ((workedMs / 1000) * (source.options.stop - time)) / time;
  }

  measure(texts: readonly string[]): Findings | undefined {
    return this.measuring.work(texts);
  }

  /**
   * The whole grid decides the detail, since the share that one call replays depends on the machine's
   * speed. Over the whole run it is that of the run's own envelope, whenever a probe was added.
   */
  private detailOf({ from, to }: Span): Detail {
    return to - from < this.source.options.stop ? this.simulation.detailFor(to - from) : 'overview';
  }

  trace({ grid, first, end, exact, signals }: TraceRequest): TraceAnswer[] {
    const bucketSeconds = (grid.to - grid.from) / grid.buckets;
    const affordable = Math.ceil((this.pace * SLICE_MS * 2) / bucketSeconds);
    const count = Math.min(end - first, affordable);
    const [from, to] = [edgeOf(grid, first), edgeOf(grid, first + count)];
    const known = this.known(signals);
    const detail = exact ? 'exact' : this.detailOf(grid);
    const traces =
      known.length > 0 ? [...this.simulation.replay(from, to, known, count, detail).traces] : [];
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

  sample(request: SampleRequest): Sample | undefined {
    return this.sampling.work(request);
  }

  private *sampled(request: SampleRequest): Generator<void, Sample> {
    const { simulation } = this;
    const { time, signals } = request;
    const texts = signals.filter((text) => this.signal(text).ok);
    const known = this.known(texts);
    const span = meanSpan(request, this.source.timing, simulation);
    const weights = span?.whole ? [1] : TAPER;
    const picture =
      span && (yield* simulation.pictureInSteps(span.from, span.to, known, weights.length));
    const values =
      picture?.map(({ mean }) => weights.reduce((sum, weight, i) => sum + weight * mean[i], 0)) ??
      simulation.valuesAt(time, known);
    return {
      time,
      span,
      values: new Map(texts.map((text, i) => [text, values[i]])),
      states: this.statesAt(time),
    };
  }
}
