import type { Graph } from '../graph';
import { NULL_POINTER, roundUp8, type Pointer } from '../kernel';
import { CLOCK_EXACT_FROM, CLOCK_EXACT_TO, CLOCK_SUMS_END } from '../kernel/assembly/layout';
import { CLOCK_TRACE_FROM, CLOCK_TRACE_TO, STATUS_READOUT } from '../kernel/assembly/layout';
import { PIECE_END, PIECE_HEADER_SIZE, PIECE_ORIGIN, PIECE_START } from '../kernel/assembly/layout';
import type { TraceCalls } from '../kernel/host';
import { Dispatcher } from '../observe/dispatcher';
import type { Observer } from '../observe/observer';
import { PIECE_POINTS, SUMMARY_SIZE } from '../observe/piece-layout';
import type { Workspace } from './workspace';

/** Has the kernel record what observers ask for, only while they ask, and hands it to them. */
export class Tracer implements TraceCalls {
  dispatcher: Dispatcher;
  /** While the kernel adds its pieces to totals, this says when it began. */
  private sumStart = 0;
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
    workspace.kernel.host.trace = this;
    this.setObservers(this.dispatcher.observers, 0);
  }

  /** Sets the observers for the time up to `until`. */
  setObservers(observers: readonly Observer[], until: number): void {
    const { workspace } = this;
    const { clock } = workspace;
    clock[CLOCK_SUMS_END] = -Infinity;
    if (this.dispatcher.observers !== observers) {
      const count = this.dispatcher.readout.outputs.length;
      this.peaks.set(this.dispatcher, workspace.peaks.slice(0, count));
      this.dispatcher =
        this.dispatchers.get(observers) ?? new Dispatcher(observers, this.graph, this.levels);
      this.dispatchers.set(observers, this.dispatcher);
      workspace.peaks.fill(0).set(this.peaks.get(this.dispatcher) ?? []);
      workspace.status[STATUS_READOUT]++;
      const { readout, sums } = this.dispatcher;
      const products = sums.flatMap((each, sum) => each.map((product) => [...product, sum]));
      workspace.products.set(products.flat());
      workspace.kernel.wasm.setTracedOutputs(
        readout.outputs.length,
        workspace.products.byteOffset,
        products.length,
        sums.length,
      );
    }
    clock[CLOCK_TRACE_FROM] = clock[CLOCK_EXACT_FROM] = Infinity;
    clock[CLOCK_TRACE_TO] = clock[CLOCK_EXACT_TO] = -Infinity;
    for (const { from, to, coarse } of observers) {
      if (to < workspace.time || from > until + 2 * workspace.longestStep) continue;
      clock[CLOCK_TRACE_FROM] = Math.min(clock[CLOCK_TRACE_FROM], from);
      clock[CLOCK_TRACE_TO] = Math.max(clock[CLOCK_TRACE_TO], to);
      if (coarse) continue;
      clock[CLOCK_EXACT_FROM] = Math.min(clock[CLOCK_EXACT_FROM], from);
      clock[CLOCK_EXACT_TO] = Math.max(clock[CLOCK_EXACT_TO], to);
    }
  }

  tracedRows(): Pointer {
    const { topology, topologies } = this.workspace;
    return topology ? topologies.outputRowsOf(topology, this.dispatcher.readout) : NULL_POINTER;
  }

  renewSums(time: number, limit: number, wanted: number): void {
    this.closeSums(time);
    if (wanted) this.openSums(time, limit);
  }

  /** Passes the totals that the kernel has gathered, if any, to the observers. */
  closeSums(time: number): void {
    if (this.workspace.clock[CLOCK_SUMS_END] === -Infinity) return;
    this.workspace.clock[CLOCK_SUMS_END] = -Infinity;
    const firstSum = roundUp8(this.dispatcher.readout.outputs.length);
    this.dispatcher.deliverTotals(
      this.sumStart,
      time,
      this.workspace.totals,
      this.totalsStride,
      firstSum,
    );
  }

  private get totalsStride(): number {
    const { readout, sums } = this.dispatcher;
    return roundUp8(readout.outputs.length) + roundUp8(sums.length);
  }

  private openSums(time: number, limit: number): void {
    const horizon = this.dispatcher.summableUntil(time);
    if (!(limit < horizon)) return;
    this.sumStart = time;
    this.workspace.clock[CLOCK_SUMS_END] = horizon;
    const stride = this.totalsStride;
    this.workspace.totals
      .fill(Infinity, 0, stride)
      .fill(-Infinity, stride, 2 * stride)
      .fill(0, 2 * stride, SUMMARY_SIZE * stride);
  }

  flush(count: number): void {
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
