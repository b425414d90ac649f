import type { Graph } from '../graph';
import { NULL_POINTER, roundUp8 } from '../kernel';
import { PIECE_END, PIECE_HEADER_SIZE, PIECE_ORIGIN, PIECE_START } from '../kernel/assembly/layout';
import { Dispatcher } from '../observe/dispatcher';
import type { Observer } from '../observe/observer';
import { PIECE_POINTS, SUMMARY_SIZE } from '../observe/piece-layout';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/** Has the kernel record what observers ask for, only while they ask, and hands it to them. */
export class Tracer {
  dispatcher: Dispatcher;
  /**
   * Some observer is watching between `from` and `to`, and one that is not `coarse` between
   * `exactFrom` and `exactTo`.
   */
  private from = Infinity;
  private to = -Infinity;
  private exactFrom = Infinity;
  private exactTo = -Infinity;
  private recording = false;
  /**
   * While the kernel adds its pieces to totals, these say when it began and until when it may go
   * on.
   */
  private sumStart = 0;
  private sumsValidUntil = -Infinity;
  /**
   * Each list of observers keeps its dispatcher, so that the rows of its readout stay in the cache.
   */
  private readonly dispatchers = new WeakMap<readonly Observer[], Dispatcher>();
  /**
   * The kernel's record of each output's largest size, for the dispatchers that are not in use. Were
   * it shared, a replay of one signal would change how finely another is measured.
   */
  private readonly peaks = new WeakMap<Dispatcher, Float64Array>();

  constructor(
    private readonly graph: Graph,
    private readonly levels: Uint8Array,
    private readonly workspace: Workspace,
  ) {
    this.dispatcher = new Dispatcher([], graph, levels);
  }

  /** Sets the observers for the time up to `until`. */
  setObservers(observers: readonly Observer[], until: number): void {
    const { workspace } = this;
    this.sumsValidUntil = -Infinity;
    if (this.dispatcher.observers !== observers) {
      const count = this.dispatcher.readout.outputs.length;
      this.peaks.set(this.dispatcher, workspace.peaks.slice(0, count));
      this.dispatcher =
        this.dispatchers.get(observers) ?? new Dispatcher(observers, this.graph, this.levels);
      this.dispatchers.set(observers, this.dispatcher);
      workspace.peaks.fill(0).set(this.peaks.get(this.dispatcher) ?? []);
    }
    this.from = this.exactFrom = Infinity;
    this.to = this.exactTo = -Infinity;
    for (const { from, to, coarse } of observers) {
      if (to < workspace.time || from > until + 2 * workspace.longestStep) continue;
      this.from = Math.min(this.from, from);
      this.to = Math.max(this.to, to);
      if (coarse) continue;
      this.exactFrom = Math.min(this.exactFrom, from);
      this.exactTo = Math.max(this.exactTo, to);
    }
  }

  /**
   * Tells the kernel what to record in an integration that starts at `time` and ends by `limit`.
   */
  prepare(topology: Topology, time: number, limit: number): void {
    const { kernel, topologies } = this.workspace;
    const wanted = limit >= this.from && time <= this.to;
    if (!(limit < this.sumsValidUntil)) {
      this.closeSums(time);
      if (wanted) this.openSums(time, limit);
    }
    if (wanted) {
      const { readout } = this.dispatcher;
      const exact = limit >= this.exactFrom && time <= this.exactTo;
      const sums = limit < this.sumsValidUntil ? this.workspace.totals.byteOffset : NULL_POINTER;
      kernel.wasm.startTracing(
        topologies.outputRowsOf(topology, readout),
        readout.outputs.length,
        +exact,
        sums,
      );
    } else if (this.recording) {
      kernel.wasm.stopTracing();
    }
    this.recording = wanted;
  }

  /** Passes the totals that the kernel has gathered, if any, to the observers. */
  closeSums(time: number): void {
    if (this.sumsValidUntil === -Infinity) return;
    this.sumsValidUntil = -Infinity;
    const stride = roundUp8(this.dispatcher.readout.outputs.length);
    this.dispatcher.deliverTotals(this.sumStart, time, this.workspace.totals, stride);
  }

  private openSums(time: number, limit: number): void {
    const horizon = this.dispatcher.summableUntil(time);
    if (!(limit < horizon)) return;
    this.sumStart = time;
    this.sumsValidUntil = horizon;
    const stride = roundUp8(this.dispatcher.readout.outputs.length);
    this.workspace.totals
      .fill(Infinity, 0, stride)
      .fill(-Infinity, stride, 2 * stride)
      .fill(0, 2 * stride, SUMMARY_SIZE * stride);
  }

  deliver(count: number): void {
    const { dispatcher } = this;
    const { pieces } = this.workspace;
    const stride = roundUp8(dispatcher.readout.outputs.length);
    for (let k = 0, at = 0; k < count; k++, at += PIECE_HEADER_SIZE + PIECE_POINTS * stride) {
      const start = pieces[at + PIECE_START];
      const end = pieces[at + PIECE_END];
      const impulseStart = pieces[at + PIECE_ORIGIN];
      const first = at + PIECE_HEADER_SIZE;
      if (impulseStart < 0) dispatcher.deliver(start, end, pieces, first, stride);
      else dispatcher.deliverImpulse(impulseStart + start, end - start, pieces, first, stride);
    }
  }
}
