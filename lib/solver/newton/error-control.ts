import type { Unknown } from './network';
import { interpolate, slopeWeights, STAGES, valueWeights } from './radau';
import type { StageSolver } from './stage-solver';

const RELATIVE = 1e-3;
const ABSOLUTE: Record<Unknown['kind'], number> = {
  node: 1e-7,
  current: 1e-9,
  flux: 1e-9,
  integral: 1e-10,
};
const ABSOLUTE_WATCHED = 1e-7;

/**
 * Errors add up over a long run of even steps, as when a tank rings. So the tolerance falls in
 * proportion past `EVEN_STEPS`, which bounds the sum of the damping.
 */
const EVEN_STEPS = 16;
const MOST_TIGHTENING = 2000;
/** Steps are even while the length that the circuit asks for stays within this ratio. */
const EVEN_RATIO = 2.5;
/** How much of an unknown's size is remembered from one step to the next. */
const MEMORY = 0.95;
/** A decay is followed down to this share of its peak, which fades much more slowly. */
const SHARE_OF_PEAK = 0.01;
const PEAK_MEMORY = 0.995;
/** Currents may be `MOST_EASING` times less exact in steps that are a sliver of the longest. */
const SLIVER = 0.02;
const MOST_EASING = 10;
const SPIKE = 1e4;
const ROUNDING = 2e-15;
/** Below this, rounding may hold the step back even while no step fails. */
const NOISY_STEP = 1e-9;

/** A jump anywhere in the step shows about equally in the cubic here. */
const TEST_POINT = 0.86;
const VALUES = valueWeights(TEST_POINT);
const SLOPES = slopeWeights(TEST_POINT);

/**
 * Judges a Radau step by how far its cubic fails the equations between the stages. That is the
 * error of the curve that observers see; the end of the step is two orders better.
 */
export class ErrorControl {
  /** All that it remembers, for a checkpoint to copy. */
  readonly memory: Float64Array;
  /** The unknown with the largest error in the last estimate. */
  worst = 0;
  /** The recent size of each unknown, and its peak. */
  private readonly sizes: Float64Array;
  private readonly peaks: Float64Array;
  /** The number of even steps so far, the length that the first asked for, the longest of late. */
  private readonly run: Float64Array;
  private readonly absolute: Float64Array;
  private readonly isCurrent: Uint8Array;
  private readonly point: Float64Array;
  private readonly errors: Float64Array;
  private readonly noise: Float64Array;
  private readonly interpolated: Float64Array;

  /** `watched` are slots that must follow a cubic although no unknown may depend on them. */
  constructor(
    private readonly solver: StageSolver,
    private readonly watched: Int32Array,
  ) {
    this.absolute = Float64Array.from(solver.network.unknowns, ({ kind }) => ABSOLUTE[kind]);
    this.isCurrent = Uint8Array.from(solver.network.unknowns, ({ kind }) => +(kind === 'current'));
    const { size } = solver;
    this.memory = new Float64Array(2 * size + 3);
    this.sizes = this.memory.subarray(0, size);
    this.peaks = this.memory.subarray(size, 2 * size);
    this.run = this.memory.subarray(2 * size);
    this.point = solver.start.slice();
    this.errors = new Float64Array(STAGES * solver.size);
    this.noise = this.errors.slice();
    this.interpolated = new Float64Array(watched.length);
  }

  /** The error of the step just solved, over the tolerance. */
  estimate(step: number): number {
    const { solver, point, errors, watched, interpolated } = this;
    const { rows, stateRows, moves, start, end } = solver;
    const relative = RELATIVE / this.tightening;
    interpolate(start, solver.stages, VALUES, point);
    for (let k = 0; k < watched.length; k++) interpolated[k] = point[watched[k]];
    solver.stimuli.write(point, TEST_POINT * step);
    const { outOfDomain } = solver.tape;
    solver.tape.runExactly(point);
    solver.tape.outOfDomain = outOfDomain;
    for (let row = 0; row < solver.size; row++) setRow(errors, row, rows.sum(row, point));
    for (let k = 0, at = 0; k < stateRows.length; k++, at += STAGES) {
      const slope = SLOPES[0] * moves[at] + SLOPES[1] * moves[at + 1] + SLOPES[2] * moves[at + 2];
      setRow(errors, stateRows[k], errors[STAGES * stateRows[k]] - slope / step);
    }
    solver.jacobian.solve(errors);

    const eased = relative * Math.min(Math.max((SLIVER * this.run[2]) / step, 1), MOST_EASING);
    let error = this.norm(relative, eased, false);
    if (error > (step < NOISY_STEP ? 0.1 : 1) && error < Infinity) {
      this.findNoise(step);
      error = this.norm(relative, eased, true);
    }
    for (let k = 0; k < watched.length; k++) {
      const slot = watched[k];
      const size = Math.max(Math.abs(start[slot]), Math.abs(end[slot]), Math.abs(point[slot]));
      const miss = Math.abs(point[slot] - interpolated[k]);
      error = Math.max(error, miss / (RELATIVE * size + ABSOLUTE_WATCHED));
    }
    return error;
  }

  /** Notes a step that was taken. A short spike counts for little once the steps are long. */
  remember(step: number, error: number, next: number): void {
    const { sizes, peaks, run } = this;
    const { start, end } = this.solver;
    const kept = MEMORY / Math.max(next / step, 1);
    for (let k = 0; k < sizes.length; k++) {
      const size = Math.abs(start[k]);
      peaks[k] = PEAK_MEMORY * Math.max(peaks[k], Math.min(size, Math.abs(end[k])));
      // A kick into an off-resistance is no measure of what follows it.
      if (peaks[k] > SPIKE * size) peaks[k] *= kept;
      sizes[k] = Math.max(kept * Math.max(sizes[k], size), SHARE_OF_PEAK * peaks[k]);
    }
    const asked = step * Math.sqrt(Math.sqrt(this.tightening / error));
    const even = asked < EVEN_RATIO * run[1] && run[1] < EVEN_RATIO * asked;
    run[0] = even ? run[0] + 1 : 0;
    if (!even) run[1] = asked;
    run[2] = Math.max(PEAK_MEMORY * run[2], step);
  }

  private get tightening(): number {
    return Math.min(Math.max(this.run[0] / EVEN_STEPS, 1), MOST_TIGHTENING);
  }

  private norm(relative: number, eased: number, noisy: boolean): number {
    const { errors, noise, sizes, absolute, isCurrent } = this;
    const { start, end } = this.solver;
    let most = 0;
    for (let k = 0, at = 0; k < sizes.length; k++, at += STAGES) {
      const size = Math.max(sizes[k], Math.abs(start[k]), Math.abs(end[k]));
      const floor = noisy ? Math.abs(noise[at]) + Math.abs(noise[at + 2]) : 0;
      const error = Math.max(Math.abs(errors[at + 1]), Math.abs(errors[at + 2]));
      const ratio = error / ((isCurrent[k] ? eased : relative) * size + absolute[k] + floor);
      if (ratio <= most) continue;
      this.worst = k;
      if (!(ratio < Infinity)) return Infinity;
      most = ratio;
    }
    return most;
  }

  /**
   * What the rounding of the states does to each unknown. In a loop of capacitors or a cut-set of
   * inductors it grows as the step shrinks, so it must not be taken for an error.
   */
  private findNoise(step: number): void {
    const { noise, solver } = this;
    const { stateRows, stateTerms, rows, end } = solver;
    noise.fill(0);
    for (let k = 0; k < stateRows.length; k++) {
      const drift = Math.abs(rows.sum(stateRows[k], end)) * solver.stimuli.time;
      const rounding = (ROUNDING * (stateTerms.size(k, end) + drift)) / step;
      // Uneven weights, so that two states of one loop do not cancel.
      noise[STAGES * stateRows[k]] = rounding * (8 + 6 * Math.sin(k));
      noise[STAGES * stateRows[k] + 2] = rounding * 10 * Math.cos(2 * k);
    }
    solver.jacobian.solve(noise);
  }
}

function setRow(vector: Float64Array, row: number, value: number): void {
  vector[STAGES * row] = vector[STAGES * row + 1] = vector[STAGES * row + 2] = value;
}
