import { createStore } from 'zustand/vanilla';
import type { EngineName } from '../solver/run';
import { Comparison, type Occasion } from './comparison';
import type { Connection } from './connect';
import type { RunOutline, RunSource, Sample } from './protocol';
import { advanced, averagingOf, filledIn, needsMeasuring, newRun } from './results';
import { nextGap, previewOf } from './results';
import type { Results, Run } from './results';
import { nextSample, type Sampling } from './sampling';
import { NO_TIMING } from './spans';

type Task = () => Promise<void>;

const SLOTS = ['run', 'ghost', 'pinned', 'ownRun', 'ownGhost'] as const;

/** A worker that has kept an edit waiting this long is replaced. */
const STUCK_MS = 5000;
/** While the cursor only follows a run, the drawing's values take about this share of its time. */
const FOLLOWING_SHARE = 0.1;
const LONGEST_REST_MS = 1000;
/** A run that an edit cut short is finished for comparison, unless that takes longer than this. */
const MOST_SECONDS_FOR_COMPARISON = 60;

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
    measured: [],
    watched: [],
  }));
  private connection?: Connection;
  private source?: RunSource;
  private comparison = new Comparison();
  private occasion: Occasion = {};
  private pending?: { readonly afresh: boolean };
  private working?: Promise<void>;
  private watchdog?: ReturnType<typeof setTimeout>;
  private lastId = 0;
  private turn = 0;
  private sampled?: Sampling;

  constructor(private readonly connect: (onCrash: () => void) => Connection) {
    this.store.subscribe(() => this.wake());
  }

  private get results(): Results {
    return this.store.getState();
  }

  /** Runs a source, unless it is the circuit that is running already. */
  load(source: RunSource, occasion: Occasion = {}): void {
    this.occasion = occasion;
    const { engine, start } = this.results;
    // A batch's runs start cold, so the one that is shown must too.
    this.source = { ...source, engine, start: occasion.visiting ? undefined : start };
    this.pending ??= { afresh: false };
    this.watch();
    this.store.setState({ stale: true, measured: source.schematic.measurements });
  }

  /** Forgets every run, as when another project is opened. */
  clear(): void {
    this.comparison = new Comparison();
    this.store.setState({
      ...Object.fromEntries(SLOTS.map((slot) => [slot, undefined])),
      sample: undefined,
      view: undefined,
      cursor: undefined,
      engine: undefined,
      start: undefined,
      diagnostics: [],
    });
  }

  /** With no name, the engine that suits the circuit is chosen. */
  chooseEngine(engine?: EngineName): void {
    this.store.setState({ engine });
    if (this.source) this.load(this.source, this.occasion);
  }

  chooseStart(start: RunSource['start']): void {
    this.store.setState({ start });
    if (this.source) this.load(this.source, this.occasion);
  }

  /** Carries on with a stopped run, or starts again. */
  start(): void {
    const { run } = this.results;
    if (run?.status === 'stopped')
      return this.update(run.id, () => ({ ...run, status: 'running' }));
    if (!this.source) return;
    this.pending = { afresh: true };
    this.load(this.source, this.occasion);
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
    const id = ++this.lastId;
    const run =
      this.results.run ?? newRun({ id, circuit: id, stop: 1, timing: NO_TIMING, pulsed: [] });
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
    if (run?.awaitsPreview && run.status === 'running') return () => this.preview(run);
    const tasks = [this.advancing(run), this.sampling(run), this.tracing(run), this.measuring(run)];
    for (let tried = 0; tried < tasks.length; tried++) {
      const task = tasks[this.turn++ % tasks.length];
      if (task) return task;
    }
    const reference = pinned ?? ghost;
    return this.tracing(reference) ?? this.measuring(reference) ?? this.finishing(reference);
  }

  private get runs(): Run[] {
    return SLOTS.flatMap((slot) => this.results[slot] ?? []);
  }

  private async loadSource(): Promise<void> {
    const { runs, occasion, pending, comparison } = this;
    const request = {
      id: ++this.lastId,
      source: this.source as RunSource,
      probes: this.results.probes,
      keep: runs.map(({ id }) => id),
      reusable: runs.flatMap(({ id, status }) =>
        pending?.afresh || status === 'failed' ? [] : id,
      ),
    };
    this.pending = undefined;
    // If another project is opened meanwhile, this run must become neither its ghost nor its error.
    const isForgotten = (): boolean => comparison !== this.comparison;
    try {
      const { diagnostics, run } = await this.service.load(request);
      if (!isForgotten()) this.store.setState({ diagnostics, ...this.replacing(run, occasion) });
    } catch (error) {
      if (isForgotten()) return;
      this.store.setState({ diagnostics: [], ...this.replacing(undefined, occasion) });
      this.fail(messageOf(error));
    }
  }

  private replacing(outline: RunOutline | undefined, occasion: Occasion): Partial<Results> {
    const { run, view, cursor } = this.results;
    const stale = this.pending !== undefined;
    const compared = this.comparison.choose(this.results, outline, occasion);
    if (outline && outline.id === run?.id) return { stale, ...compared };
    this.turn = 0;
    this.sampled = undefined;
    const stop = outline?.stop ?? Infinity;
    const known = this.runs.find(({ id }) => id === outline?.id);
    const resumed = known?.status === 'stopped' ? { ...known, status: 'running' as const } : known;
    return {
      stale,
      run: resumed ?? (outline && newRun(outline)),
      ...compared,
      sample: undefined,
      view: view && view.to <= stop ? view : undefined,
      cursor: cursor !== undefined && cursor <= stop ? cursor : undefined,
    };
  }

  private async preview(run: Run): Promise<void> {
    const { probes, watched } = this.results;
    const { window } = averagingOf({ ...this.results, view: undefined });
    try {
      const preview = await this.service.preview(run.id, { probes, signals: watched, window });
      if (preview === undefined) return;
      const found = { awaitsPreview: false, preview: preview ?? undefined };
      this.update(run.id, (latest) => ({ ...latest, ...found }));
    } catch (error) {
      this.giveUp(run, error);
    }
  }

  /** The measurements of a run that an edit cut short are wanted for comparison. */
  private finishing(reference?: Run): Task | undefined {
    const { run, measured } = this.results;
    const wanted = run?.status === 'done' && measured.length > 0;
    const affordable = (reference?.secondsLeft ?? 0) < MOST_SECONDS_FOR_COMPARISON;
    return wanted && affordable ? this.advancing(reference) : undefined;
  }

  private measuring(run?: Run): Task | undefined {
    const { measured } = this.results;
    if (!run || !needsMeasuring(run, measured)) return undefined;
    return async () => {
      try {
        const findings = await this.service.measure(run.id, measured);
        if (findings) this.update(run.id, (latest) => ({ ...latest, ...findings }));
      } catch (error) {
        this.giveUp(run, error);
      }
    };
  }

  private giveUp({ id }: Run, error: unknown): void {
    if (this.results.run?.id === id) this.fail(messageOf(error));
    else this.update(id, (latest) => ({ ...latest, status: 'failed' }));
  }

  private advancing(run?: Run): Task | undefined {
    if (run?.status !== 'running') return undefined;
    return async () => {
      try {
        const progress = await this.service.advance(run.id);
        this.update(run.id, (latest) => advanced(latest, progress));
      } catch (error) {
        this.giveUp(run, error);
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
    const { cursor, view, sample: shown } = this.results;
    const ahead = cursor === undefined && !view ? previewOf(this.results)?.sample : undefined;
    if (ahead) {
      this.sampled = undefined;
      return shown === ahead ? undefined : async () => this.store.setState({ sample: ahead });
    }
    // The scope gets its first curves before the drawing gets its first values.
    if (!run || run.time <= (run.status === 'running' ? run.stop / 200 : 0)) return undefined;
    const request = nextSample(this.results, run, this.sampled);
    if (!request) return undefined;
    return async () => {
      const begun =
        this.sampled?.request === request
          ? this.sampled
          : { run: run.id, status: run.status, request, began: performance.now() };
      this.sampled = begun;
      let sample: Sample | undefined;
      try {
        sample = await this.service.sample(run.id, request);
        if (!sample) return;
      } catch (error) {
        if (run.status !== 'failed') this.giveUp(run, error);
      }
      const now = performance.now();
      const rest = Math.min((now - begun.began) / FOLLOWING_SHARE, LONGEST_REST_MS);
      this.sampled = { ...begun, restUntil: now + rest };
      if (this.results.run?.id === run.id) this.store.setState({ sample });
    };
  }
}
