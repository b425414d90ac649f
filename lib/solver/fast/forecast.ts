import { zeros } from '../memory/slab';
import type { Readout } from '../observe/readout';
import type { SteppableEngine } from '../piecewise/steppable';
import type { Cycle } from './cycle';
import type { Scratch } from './scratch';

/**
 * A jump may be off by these shares of a state's size. A slow state keeps its error for many
 * cycles, while a fast one forgets it.
 */
const SLOW_STATE_TOLERANCE = 2e-4;
const FAST_STATE_TOLERANCE = 2e-2;
/**
 * Skipped cycles are shown by interpolation, so no state may leave a straight line by more than
 * this share of its size.
 */
const MOST_BEND = 5e-3;
/** A state follows the sources alone if all states together set less than this share of it. */
const MOST_MEMORY = 1e-4;
/**
 * Equal operands of a min or a max have no margin at all, so every guard may drift by this many
 * times its slack.
 */
const NOISE = 100;
/** A state counts as at least this large. */
const LEAST_SIZE = 0.05;

export interface JumpError {
  /** This is the estimated error of each state at the end of the landing cycle. */
  readonly lost: Float64Array;
  /** This is the largest of those errors, as a share of its tolerance. */
  readonly error: number;
}

/** Repeats the linearised map of a cycle. Deviations are from the state at which that cycle began. */
export class Forecast {
  constructor(
    private readonly engine: SteppableEngine,
    private readonly scratch: Scratch,
  ) {}

  /**
   * Returns the deviation at the start of the cycle that follows the base by so many skipped
   * cycles.
   */
  deviation(cycles: number): Float64Array {
    const { width } = this.engine.system;
    return this.scratch.deviations.subarray(cycles * width, (cycles + 1) * width);
  }

  /**
   * Looks up to `most` cycles ahead, and returns how many may be skipped. The landing cycle must
   * begin before any guard has drifted past its margin, and no state may curve much on the way.
   */
  project(base: Cycle, jacobian: Float64Array, most: number): number {
    const { topology, kernel, bounds, state } = this.engine;
    if (!topology) return 0;
    const { guards, guardRows } = topology;
    const { deviations, vectors } = this.scratch;
    const [step, margins, limits] = vectors;
    for (let k = 0; k < state.length; k++) {
      deviations[k] = state[k] - base.first[k];
      step[k] = base.last[k] - base.first[k];
    }
    for (let row = 0; row < guards.length; row++) {
      const noise = NOISE * bounds.slack(guards[row]);
      margins[2 * row] = base.margins[2 * guards[row]] + noise;
      margins[2 * row + 1] = base.margins[2 * guards[row] + 1] + noise;
    }
    for (let k = 0; k < this.engine.system.order; k++) {
      const size = base.sizes[k] + LEAST_SIZE;
      limits[k] = this.followsSources(base, jacobian, k) ? Infinity : MOST_BEND * size;
    }
    return this.withPacked(jacobian, (packed) =>
      kernel.wasm.project(
        packed,
        step.byteOffset,
        deviations.byteOffset,
        guardRows,
        guards.length,
        margins.byteOffset,
        limits.byteOffset,
        most,
      ),
    );
  }

  /** Compares the cycle that was stepped after a jump with what the map forecast for it. */
  errorOf(base: Cycle, landing: Cycle, jacobian: Float64Array, cycles: number): JumpError {
    const { width, order } = this.engine.system;
    const { wasm } = this.engine.kernel;
    const [deviation, result, miss] = this.scratch.vectors;
    this.withPacked(jacobian, (packed) => {
      for (let k = 0; k < width; k++) deviation[k] = landing.first[k] - base.first[k];
      wasm.product(packed, width, deviation.byteOffset, result.byteOffset);
      for (let k = 0; k < width; k++) {
        miss[k] = k < order ? landing.last[k] - base.last[k] - result[k] : 0;
      }
      wasm.accumulateError(packed, miss.byteOffset, cycles, result.byteOffset);
    });
    const lost = zeros(order);
    let error = 0;
    for (let k = 0; k < order; k++) {
      const isSlow = Math.abs(jacobian[k * width + k]) > 0.95;
      const size = Math.max(base.sizes[k], landing.sizes[k]) + LEAST_SIZE;
      lost[k] = result[k];
      const allowed = size * (isSlow ? SLOW_STATE_TOLERANCE : FAST_STATE_TOLERANCE);
      error = Math.max(error, Math.abs(lost[k]) / allowed);
      // Once conduction turns continuous, an inductor keeps the errors that the Jacobian forgets.
      if (landing.ending !== base.ending)
        error = Math.max(error, (cycles * Math.abs(miss[k])) / (size * FAST_STATE_TOLERANCE));
    }
    return { lost: this.keepsSegments(landing, lost) ? lost : lost.fill(0), error };
  }

  /**
   * Forecasts a readout's outputs for the base cycle, each skipped one, and the landing cycle. Each
   * is taken at the mean of the states at the two ends of its cycle.
   */
  outputsOver(base: Cycle, readout: Readout, cycles: number): Float64Array {
    const { topology, kernel } = this.engine;
    const { width } = this.engine.system;
    const { deviations, vectors } = this.scratch;
    const count = readout.outputs.length;
    const forecastOutputs = zeros((cycles + 2) * count);
    if (!topology) return forecastOutputs;
    const rows = this.engine.outputRowsOf(topology, readout);
    const [state, outputs] = vectors;
    for (let row = 0; row < cycles + 2; row++) {
      state.set(base.first);
      for (let edge = Math.max(row - 1, 0); edge <= row; edge++) {
        kernel.wasm.addScaled(
          state.byteOffset,
          deviations.byteOffset + 8 * edge * width,
          0.5,
          width,
        );
      }
      kernel.wasm.product(rows, count, state.byteOffset, outputs.byteOffset);
      for (let k = 0; k < count; k++) forecastOutputs[row * count + k] = outputs[k];
    }
    return forecastOutputs;
  }

  /**
   * A capacitor across the mains only repeats its source, whatever the cycle began with. It may
   * curve as much as the source does.
   */
  private followsSources({ sizes }: Cycle, jacobian: Float64Array, k: number): boolean {
    const { width, order } = this.engine.system;
    let memory = 0;
    for (let j = 0; j < order; j++)
      memory += Math.abs(jacobian[k * width + j]) * (sizes[j] + LEAST_SIZE);
    return memory < MOST_MEMORY * (sizes[k] + LEAST_SIZE);
  }

  private keepsSegments({ margins }: Cycle, change: Float64Array): boolean {
    const { topology, kernel, bounds, state } = this.engine;
    if (!topology) return false;
    const { guards, guardRows } = topology;
    const [vector, drifts] = this.scratch.vectors;
    vector.fill(0, 0, state.length).set(change);
    kernel.wasm.product(guardRows, guards.length, vector.byteOffset, drifts.byteOffset);
    return guards.every((guard, row) => {
      const margin = margins[2 * guard + (drifts[row] > 0 ? 1 : 0)];
      return Math.abs(drifts[row]) <= margin + NOISE * bounds.slack(guard);
    });
  }

  private withPacked<T>(matrix: Float64Array, use: (packed: number) => T): T {
    const { wasm } = this.engine.kernel;
    const { square } = this.scratch;
    const mark = wasm.allocated();
    square.set(matrix);
    const result = use(wasm.pack(square.byteOffset, this.engine.system.width));
    wasm.release(mark);
    return result;
  }
}
