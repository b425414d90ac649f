import { createStore } from 'zustand/vanilla';
import type { EngineName } from '../solver/run';
import type { Connection } from './connect';
import type { RunOutline, RunSource, SampleRequest } from './protocol';
import { advanced, cursorTime, filledIn, meanWindow, newRun, nextGap } from './results';
import type { Results, Run } from './results';

type Slot = 'run' | 'ghost' | 'pinned';
type Task = () => Promise<void>;

const SLOTS: readonly Slot[] = ['run', 'ghost', 'pinned'];

/** A worker that has kept an edit waiting this long is replaced. */
const STUCK_MS = 5000;
/** While the cursor only follows a run, the drawing's values take about this share of its time. */
const FOLLOWING_SHARE = 0.1;
const LONGEST_REST_MS = 1000;

const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/**
 * Keeps `store` up to date with a source. It asks the worker for one short piece of work at a time,
 * always the most urgent, so nothing ever needs to be cancelled.
 */
export class Session {
  readonly store = createStore<Results>(() => ({
    stale: false,
    diagnostics: [],
    probes: [],
    watched: [],
  }));
  private connection?: Connection;
  private source?: RunSource;
  private pending?: { readonly afresh: boolean };
  private working?: Promise<void>;
  private watchdog?: ReturnType<typeof setTimeout>;
  private lastId = 0;
  private turn = 0;
  private sampled?: SampleRequest & { readonly run: number; readonly restUntil: number };

  constructor(private readonly connect: (onCrash: () => void) => Connection) {
    this.store.subscribe(() => this.wake());
  }

  private get results(): Results {
    return this.store.getState();
  }

  /** Runs a source, unless it is the circuit that is running already. */
  load(source: RunSource): void {
    this.source = { ...source, engine: this.results.engine };
    this.pending ??= { afresh: false };
    this.watch();
    this.store.setState({ stale: true });
  }

  /** Forgets every run, as when another project is opened. */
  clear(): void {
    const none = { run: undefined, ghost: undefined, pinned: undefined, sample: undefined };
    this.store.setState({
      ...none,
      view: undefined,
      cursor: undefined,
      engine: undefined,
      diagnostics: [],
    });
  }

  /** With no name, the engine that suits the circuit is chosen. */
  chooseEngine(engine?: EngineName): void {
    this.store.setState({ engine });
    if (this.source) this.load(this.source);
  }

  /** Carries on with a stopped run, or starts again. */
  start(): void {
    const { run } = this.results;
    if (run?.status === 'stopped')
      return this.update(run.id, () => ({ ...run, status: 'running' }));
    if (!this.source) return;
    this.pending = { afresh: true };
    this.load(this.source);
  }

  stop(): void {
    const { run } = this.results;
    if (run?.status !== 'running') return;
    this.watch();
    this.update(run.id, () => ({ ...run, status: 'stopped' }));
  }

  /** Resolves once there is nothing left to work out. */
  async settled(): Promise<void> {
    while (this.working) await this.working;
  }

  private update(id: number, change: (run: Run) => Run): void {
    const slots = SLOTS.filter((slot) => this.results[slot]?.id === id);
    if (slots.length === 0) return;
    const run = change(this.results[slots[0]] as Run);
    this.store.setState(Object.fromEntries(slots.map((slot) => [slot, run])));
  }

  private watch(): void {
    if (!this.working) return;
    this.watchdog ??= setTimeout(() => this.abandon('The solver did not answer.'), STUCK_MS);
  }

  private fail(message: string): void {
    const run = this.results.run ?? newRun({ id: ++this.lastId, stop: 1, pulsed: [] });
    const diagnostics = [
      { code: 'run-failed', severity: 'error', message, at: [], refs: [] } as const,
    ];
    this.store.setState({ run: { ...run, status: 'failed', diagnostics }, stale: !!this.pending });
  }

  private abandon(message: string): void {
    this.connection?.close();
    clearTimeout(this.watchdog);
    this.connection = this.working = this.watchdog = undefined;
    this.fail(message);
  }

  private wake(): void {
    if (this.working || !this.source) return;
    // The work starts once the present change to the store is complete.
    const working: Promise<void> = Promise.resolve().then(async () => {
      for (let task = this.nextTask(); task; task = this.nextTask()) {
        await task();
        if (this.working !== working) return;
        clearTimeout(this.watchdog);
        this.watchdog = undefined;
      }
      this.working = undefined;
    });
    this.working = working;
  }

  private get service(): Connection['service'] {
    this.connection ??= this.connect(() => this.crashed());
    return this.connection.service;
  }

  private crashed(): void {
    // With no source nothing starts another worker, which might only crash again.
    this.source = this.pending = undefined;
    this.abandon('The solver could not be started. Reload the page.');
  }

  private nextTask(): Task | undefined {
    if (this.pending) return () => this.loadSource();
    const { run, ghost, pinned } = this.results;
    const tasks = [this.advancing(run), this.sampling(run), this.tracing(run)];
    for (let tried = 0; tried < tasks.length; tried++) {
      const task = tasks[this.turn++ % tasks.length];
      if (task) return task;
    }
    return this.tracing(pinned ?? ghost);
  }

  private async loadSource(): Promise<void> {
    const { run: before, probes } = this.results;
    const current = before?.status === 'failed' ? undefined : before?.id;
    const keep = SLOTS.flatMap((slot) => this.results[slot]?.id ?? []);
    const request = { id: ++this.lastId, source: this.source as RunSource, probes, keep, current };
    const afresh = this.pending?.afresh === true;
    this.pending = undefined;
    try {
      const loaded = await this.service.load({ ...request, afresh });
      this.store.setState({ diagnostics: loaded.diagnostics, ...this.replacing(loaded.run) });
    } catch (error) {
      this.store.setState({ diagnostics: [], ...this.replacing(undefined) });
      this.fail(messageOf(error));
    }
  }

  private replacing(next?: RunOutline): Partial<Results> {
    const { run, ghost, view, cursor } = this.results;
    const stale = this.pending !== undefined;
    if (next && next.id === run?.id) return { stale };
    this.turn = 0;
    const stop = next?.stop ?? Infinity;
    // A run that the next edit cut short is worth less for comparison than the whole one before it.
    const haunts = run && run.time > 0 && (run.status !== 'running' || !ghost);
    return {
      stale,
      run: next && newRun(next),
      ghost: haunts ? run : ghost,
      sample: undefined,
      view: view && view.to <= stop ? view : undefined,
      cursor: cursor !== undefined && cursor <= stop ? cursor : undefined,
    };
  }

  private advancing(run?: Run): Task | undefined {
    if (run?.status !== 'running') return undefined;
    return async () => {
      try {
        const progress = await this.service.advance(run.id);
        this.update(run.id, (latest) => advanced(latest, progress));
      } catch (error) {
        if (this.results.run?.id === run.id) this.fail(messageOf(error));
      }
    };
  }

  private tracing(run?: Run): Task | undefined {
    const gap = run && nextGap(run, this.results.probes, this.results.view);
    if (!gap) return undefined;
    return async () => {
      const answers = await this.service
        .trace(run.id, gap)
        .catch((error) => gap.signals.map(() => ({ ok: false, error: messageOf(error) }) as const));
      this.update(run.id, (latest) => filledIn(latest, gap, answers));
    };
  }

  private sampling(run?: Run): Task | undefined {
    // The scope gets its first curves before the drawing gets its first values.
    if (!run || run.time <= (run.status === 'running' ? run.stop / 200 : 0)) return undefined;
    const { results, sampled } = this;
    const [time, window, signals] = [cursorTime(results), meanWindow(results), results.watched];
    if (sampled?.run === run.id && sampled.window === window && sampled.signals === signals) {
      const following = run.status === 'running' && time === run.time;
      if (sampled.time === time || (following && performance.now() < sampled.restUntil)) {
        return undefined;
      }
    }
    return async () => {
      const began = performance.now();
      const request = { time, window, signals };
      const sample = await this.service.sample(run.id, request).catch((error) => {
        if (this.results.run?.id === run.id && run.status !== 'failed') this.fail(messageOf(error));
        return undefined;
      });
      const restUntil =
        performance.now() +
        Math.min((performance.now() - began) / FOLLOWING_SHARE, LONGEST_REST_MS);
      this.sampled = { ...request, run: run.id, restUntil };
      if (this.results.run?.id === run.id) this.store.setState({ sample });
    };
  }
}
