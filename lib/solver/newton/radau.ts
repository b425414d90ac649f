/**
 * The method is Radau IIA with three stages. It has order 5 and is L-stable, and its last stage is
 * the end of the step.
 */
export const STAGES = 3;
export const LAST = STAGES - 1;

const ROOT = Math.sqrt(6);

/** Each stage lies at this share of the step. */
export const STAGE_TIMES: readonly number[] = [(4 - ROOT) / 10, (4 + ROOT) / 10, 1];

/** Each stage has this weight in an integral over the step. */
export const STAGE_WEIGHTS: readonly number[] = [(16 - ROOT) / 36, (16 + ROOT) / 36, 1 / 9];

/**
 * For each stage, this holds the coefficients of θ, θ² and θ³ in the cubic that is 1 there, and 0
 * at the start of the step and at the other stages. θ is the share of the step.
 */
const BASIS = Float64Array.from(
  STAGE_TIMES.flatMap((own) => {
    const [a, b] = STAGE_TIMES.filter((time) => time !== own);
    const scale = 1 / (own * (own - a) * (own - b));
    return [scale * a * b, -scale * (a + b), scale];
  }),
);

/** Returns the weight of each stage's change in the value at θ. */
export const valueWeights = (theta: number): number[] =>
  [0, 3, 6].map((k) => theta * (BASIS[k] + theta * (BASIS[k + 1] + theta * BASIS[k + 2])));

/** Returns the weight of each stage's change in the slope by θ. */
export const slopeWeights = (theta: number): number[] =>
  [0, 3, 6].map((k) => BASIS[k] + theta * (2 * BASIS[k + 1] + 3 * theta * BASIS[k + 2]));

/** This matrix, row by row, gives the slopes at the stages from the changes at the stages. */
export const STAGE_SLOPES = Float64Array.from(STAGE_TIMES.flatMap(slopeWeights));

/**
 * Returns the first θ at which the cubic through a step's four values is above zero, or Infinity.
 * It also finds a crossing that is over again by the end of the step.
 */
export function firstRise(start: number, first: number, second: number, end: number): number {
  const x = first - start;
  const y = second - start;
  const z = end - start;
  const b = x * BASIS[0] + y * BASIS[3] + z * BASIS[6];
  const c = x * BASIS[1] + y * BASIS[4] + z * BASIS[7];
  const d = x * BASIS[2] + y * BASIS[5] + z * BASIS[8];
  if (start + Math.max(b, 0) + Math.max(c, 0) + Math.max(d, 0) <= 0 && end <= 0) return Infinity;
  const root = Math.sqrt(c * c - 3 * b * d);
  const peak = c > 0 ? -(c + root) / (3 * d) : b / (root - c);
  const peaks = peak > 0 && peak < 1 && start + peak * (b + peak * (c + peak * d)) > 0;
  if (!peaks && !(end > 0)) return Infinity;
  let low = 0;
  let high = peaks ? peak : 1;
  for (let round = 0; round < 52; round++) {
    const middle = (low + high) / 2;
    if (start + middle * (b + middle * (c + middle * d)) > 0) high = middle;
    else low = middle;
  }
  return high;
}

/** Fills `into` from the cubic through a step. `into` may be one of the others. */
export function interpolate(
  start: Float64Array,
  stages: readonly Float64Array[],
  weights: readonly number[],
  into: Float64Array,
): void {
  const first = stages[0];
  const second = stages[1];
  const end = stages[2];
  const a = weights[0];
  const b = weights[1];
  const c = weights[2];
  for (let k = 0; k < into.length; k++) {
    const from = start[k];
    into[k] = from + a * (first[k] - from) + b * (second[k] - from) + c * (end[k] - from);
  }
}
