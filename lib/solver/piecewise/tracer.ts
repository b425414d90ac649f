import type { Graph } from '../graph';
import { roundUp8 } from '../kernel';
import { Audience } from '../observe/audience';
import { PIECE_POINTS, type Observer } from '../observe/observer';
import type { Topology } from './topologies';
import type { Workspace } from './workspace';

/** Has the kernel record what observers ask for, only while they ask, and hands it to them. */
export class Tracer {
  audience: Audience;
  /** From when to when anyone watches, and anyone who needs more than a picture. */
  private from = Infinity;
  private to = -Infinity;
  private exactFrom = Infinity;
  private exactTo = -Infinity;
  private recording = false;
  /** While the kernel sums up its pieces: since when, and until when it may. */
  private sumStart = 0;
  private sumHorizon = -Infinity;
  /** An audience is kept with its observers, so that its rows stay in the cache. */
  private readonly audiences = new WeakMap<readonly Observer[], Audience>();

  constructor(
    private readonly graph: Graph,
    private readonly levels: Uint8Array,
    private readonly space: Workspace,
  ) {
    this.audience = new Audience([], graph, levels);
  }

  /** Seats the observers for the time up to `until`. */
  seat(observers: readonly Observer[], until: number): void {
    const { space } = this;
    this.sumHorizon = -Infinity;
    if (this.audience.observers !== observers) {
      this.audience =
        this.audiences.get(observers) ?? new Audience(observers, this.graph, this.levels);
      this.audiences.set(observers, this.audience);
    }
    this.from = this.exactFrom = Infinity;
    this.to = this.exactTo = -Infinity;
    for (const { from, to, coarse } of observers) {
      if (to < space.time || from > until + 2 * space.longestStep) continue;
      this.from = Math.min(this.from, from);
      this.to = Math.max(this.to, to);
      if (coarse) continue;
      this.exactFrom = Math.min(this.exactFrom, from);
      this.exactTo = Math.max(this.exactTo, to);
    }
  }

  /** Prepares a march from `time` that ends by `limit`. */
  arm(topology: Topology, time: number, limit: number): void {
    const { kernel, topologies } = this.space;
    const wanted = limit >= this.from && time <= this.to;
    if (!(limit < this.sumHorizon)) {
      this.closeSums(time);
      if (wanted) this.openSums(time, limit);
    }
    if (wanted) {
      const { readout } = this.audience;
      const exact = limit >= this.exactFrom && time <= this.exactTo;
      const sums = limit < this.sumHorizon ? this.space.totals.byteOffset : 0;
      kernel.run.trace(topologies.leavesOf(topology, readout), readout.leaves.length, +exact, sums);
    } else if (this.recording) {
      kernel.run.trace(0, 0, 0, 0);
    }
    this.recording = wanted;
  }

  /** Hands on what the kernel has summed up, if anything. */
  closeSums(time: number): void {
    if (this.sumHorizon === -Infinity) return;
    this.sumHorizon = -Infinity;
    const stride = roundUp8(this.audience.readout.leaves.length);
    this.audience.deliverTotals(this.sumStart, time, this.space.totals, stride);
  }

  private openSums(time: number, limit: number): void {
    const horizon = this.audience.summableUntil(time);
    if (!(limit < horizon)) return;
    this.sumStart = time;
    this.sumHorizon = horizon;
    const stride = roundUp8(this.audience.readout.leaves.length);
    this.space.totals
      .fill(Infinity, 0, stride)
      .fill(-Infinity, stride, 2 * stride)
      .fill(0, 2 * stride, 4 * stride);
  }

  deliver(count: number): void {
    const { audience } = this;
    const { pieces } = this.space;
    const stride = roundUp8(audience.readout.leaves.length);
    for (let k = 0, at = 0; k < count; k++, at += 8 + PIECE_POINTS * stride) {
      const [start, end, impulseStart] = [pieces[at], pieces[at + 1], pieces[at + 2]];
      if (impulseStart < 0) audience.deliver(start, end, pieces, at + 8, stride);
      else audience.deliverImpulse(impulseStart + start, end - start, pieces, at + 8, stride);
    }
  }
}
