import type { PiecewiseEngine } from '../piecewise/engine';
import type { Cycle } from './cycle';
import { LONGEST_JUMP } from './rhythm';

/** The error allowed in a jump, as a share of a state's size: for one that remembers it, and not. */
const LASTING_TOLERANCE = 3e-4;
const FLEETING_TOLERANCE = 2e-2;
/** A state counts as at least this large. */
const LEAST_SIZE = 0.05;

/** Repeats the linearised map of a cycle. Deviations are from the state at which that cycle began. */
export class Forecast {
  /** Row k is the deviation at the start of the k-th cycle from now. */
  private readonly deviations: Float64Array;

  constructor(private readonly engine: PiecewiseEngine) {
    this.deviations = new Float64Array((LONGEST_JUMP + 2) * engine.system.width);
  }

  deviation(cycles: number): Float64Array {
    const { width } = this.engine.system;
    return this.deviations.subarray(cycles * width, (cycles + 1) * width);
  }

  /**
   * Looks up to `most` cycles ahead, and returns how many may be skipped so that the one after them
   * still ends before any guard that the base cycle kept to is passed.
   */
  project(base: Cycle, jacobian: Float64Array, most: number): number {
    const { space, system } = this.engine;
    const { width } = system;
    const { topology, kernel, bounds } = space;
    if (!topology) return 0;
    const { guards, guardRows } = topology;
    const { roomBelow, roomAbove, first, last } = base;
    const [present, next, drifts] = space.vectors;
    return this.withPacked(jacobian, (packed) => {
      for (let k = 0; k < width; k++) present[k] = this.deviations[k] = space.state[k] - first[k];
      for (let cycles = 0; cycles <= most; cycles++) {
        kernel.run.product(guardRows, guards.length, present.byteOffset, drifts.byteOffset);
        for (let row = 0; row < guards.length; row++) {
          const guard = guards[row];
          const room = drifts[row] > 0 ? roomAbove[guard] : roomBelow[guard];
          if (!(Math.abs(drifts[row]) <= room + 1e3 * bounds[3 * guard + 2])) return cycles - 1;
        }
        kernel.run.product(packed, width, present.byteOffset, next.byteOffset);
        for (let k = 0, at = (cycles + 1) * width; k < width; k++) {
          present[k] = this.deviations[at + k] = next[k] + last[k] - first[k];
        }
      }
      return most;
    });
  }

  /**
   * Compares the cycle that was stepped after a jump with what the map said of it. Returns what the
   * jump has lost by the end of that cycle, and the size of that against the tolerance.
   */
  judge(
    base: Cycle,
    landing: Cycle,
    jacobian: Float64Array,
    cycles: number,
  ): { lost: Float64Array; error: number } {
    const { space, system } = this.engine;
    const { width, order } = system;
    const { run } = space.kernel;
    const [present, next, miss] = space.vectors;
    return this.withPacked(jacobian, (packed) => {
      for (let k = 0; k < width; k++) present[k] = landing.first[k] - base.first[k];
      run.product(packed, width, present.byteOffset, next.byteOffset);
      for (let k = 0; k < width; k++) {
        miss[k] = k < order ? landing.last[k] - base.last[k] - next[k] : 0;
        next[k] = 0;
      }
      // The miss grew from nothing: in proportion if the Jacobian is stale, else as the square.
      for (let done = 1; done <= cycles; done++) {
        const share = done / (cycles + 1);
        run.addScaled(next.byteOffset, miss.byteOffset, share * Math.sqrt(share), width);
        for (let k = 0; k < width; k++) present[k] = next[k];
        run.product(packed, width, present.byteOffset, next.byteOffset);
      }
      const lost = next.slice(0, order);
      let error = 0;
      for (let k = 0; k < order; k++) {
        const lasting = Math.abs(jacobian[k * width + k]) > 0.95;
        const size = Math.max(base.sizes[k], landing.sizes[k]) + LEAST_SIZE;
        const allowed = size * (lasting ? LASTING_TOLERANCE : FLEETING_TOLERANCE);
        error = Math.max(error, Math.abs(lost[k]) / allowed);
      }
      return { lost, error };
    });
  }

  private withPacked<T>(matrix: Float64Array, use: (packed: number) => T): T {
    const { kernel, square } = this.engine.space;
    const mark = kernel.run.allocated();
    square.set(matrix);
    const result = use(kernel.run.pack(square.byteOffset, this.engine.system.width));
    kernel.run.release(mark);
    return result;
  }
}
