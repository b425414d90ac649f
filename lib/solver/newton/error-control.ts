import { interpolate, slopeWeights, STAGES, valueWeights } from './radau';
import type { StageSolver } from './stage-solver';
import { RELATIVE, Tolerances } from './tolerances';

const ABSOLUTE_WATCHED = 1e-7;
const ROUNDING = 2e-15;
/**
 * In steps shorter than this, rounding noise may keep the steps from growing even while none fails.
 */
const NOISY_STEP = 1e-9;

/**
 * The equations are tested at this share of the step, where a jump anywhere in the step shows about
 * equally.
 */
const TEST_POINT = 0.86;
const VALUES = valueWeights(TEST_POINT);
const SLOPES = slopeWeights(TEST_POINT);

/**
 * Judges a Radau step by how far its cubic fails the equations between the stages. That is the
 * error of the curve that observers see; the end of the step is two orders better.
 */
export class ErrorControl {
  readonly tolerances: Tolerances;
  /** This is the unknown with the largest error in the last estimate. */
  worst = 0;
  /** This holds each unknown's error divided by its tolerance. */
  private readonly ratios: Float64Array;
  private readonly point: Float64Array;
  private readonly errors: Float64Array;
  private readonly noise: Float64Array;
  private readonly interpolated: Float64Array;

  /** `watched` are slots that must follow a cubic although no unknown may depend on them. */
  constructor(
    private readonly solver: StageSolver,
    private readonly watched: Int32Array,
  ) {
    this.tolerances = new Tolerances(solver.equations);
    this.ratios = new Float64Array(solver.size);
    this.point = solver.start.slice();
    this.errors = new Float64Array(STAGES * solver.size);
    this.noise = this.errors.slice();
    this.interpolated = new Float64Array(watched.length);
  }

  /** Returns the error of the step just solved, divided by the tolerance. */
  estimate(step: number): number {
    const { solver, point, errors, watched, interpolated } = this;
    const { rows, stateRows, moves, start, end } = solver;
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

    this.tolerances.prepare(step, start, end);
    let error = this.norm();
    if (error > (step < NOISY_STEP ? 0.1 : 1) && error < Infinity) {
      this.discountNoise(step);
      error = this.norm();
    }
    for (let k = 0; k < watched.length; k++) {
      const slot = watched[k];
      const size = Math.max(Math.abs(start[slot]), Math.abs(end[slot]), Math.abs(point[slot]));
      const miss = Math.abs(point[slot] - interpolated[k]);
      error = Math.max(error, miss / (RELATIVE * size + ABSOLUTE_WATCHED));
    }
    return error;
  }

  /** Notes that the step was taken, and how long the next will be. */
  remember(step: number, next: number): void {
    this.tolerances.remember(step, next, this.solver.start, this.solver.end, this.ratios);
  }

  private norm(): number {
    const { errors, ratios } = this;
    const { allowed } = this.tolerances;
    let most = 0;
    for (let k = 0, at = 0; k < ratios.length; k++, at += STAGES) {
      const middle = Math.abs(errors[at + 1]);
      const last = Math.abs(errors[at + 2]);
      const ratio = (ratios[k] = (middle > last ? middle : last) / allowed[k]);
      if (ratio <= most) continue;
      this.worst = k;
      if (!(ratio < Infinity)) return Infinity;
      most = ratio;
    }
    return most;
  }

  /**
   * Subtracts from the errors what the rounding of the states does to each unknown. In a loop of
   * capacitors or a cut-set of inductors that grows as the step shrinks, so it must not be taken
   * for an error.
   */
  private discountNoise(step: number): void {
    const { noise, errors, solver } = this;
    const { stateRows, stateTerms, rows, end } = solver;
    noise.fill(0);
    for (let k = 0; k < stateRows.length; k++) {
      const drift = Math.abs(rows.sum(stateRows[k], end)) * solver.stimuli.time;
      const rounding = (ROUNDING * (stateTerms.size(k, end) + drift)) / step;
      // The weights are uneven, so that two states of one loop do not cancel.
      noise[STAGES * stateRows[k]] = rounding * (8 + 6 * Math.sin(k));
      noise[STAGES * stateRows[k] + 2] = rounding * 10 * Math.cos(2 * k);
    }
    solver.jacobian.solve(noise);
    for (let at = 0; at < errors.length; at += STAGES) {
      const floor = Math.abs(noise[at]) + Math.abs(noise[at + 2]);
      errors[at + 1] = Math.max(Math.abs(errors[at + 1]) - floor, 0);
      errors[at + 2] = Math.max(Math.abs(errors[at + 2]) - floor, 0);
    }
  }
}

function setRow(vector: Float64Array, row: number, value: number): void {
  vector[STAGES * row] = vector[STAGES * row + 1] = vector[STAGES * row + 2] = value;
}
