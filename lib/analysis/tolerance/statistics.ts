export interface Statistics {
  readonly mean: number | null;
  /** The sample's standard deviation. */
  readonly sigma: number | null;
  readonly min: number | null;
  readonly max: number | null;
}

export interface Contributor {
  /** As `--set` takes it. */
  readonly parameter: string;
  /** Of the measurement's variance. */
  readonly share: number;
  /** 1 if the measurement rises with the parameter, −1 if it falls. */
  readonly direction: number;
}

const MOST_CONTRIBUTORS = 6;
const LEAST_SHARE = 0.005;

const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, k) => sum + value * b[k], 0);

function centred(values: readonly number[]): number[] {
  const mean = meanOf(values);
  return values.map((value) => value - mean);
}

/** Values that differ by less than this share of their mean differ only by rounding. */
const ROUNDING = 1e-10;

export function statisticsOf(values: readonly number[]): Statistics {
  if (values.length === 0) return { mean: null, sigma: null, min: null, max: null };
  const offsets = centred(values);
  const mean = meanOf(values);
  const sigma = Math.sqrt(dot(offsets, offsets) / Math.max(values.length - 1, 1));
  return {
    mean,
    sigma: sigma < ROUNDING * Math.abs(mean) ? 0 : sigma,
    min: values.reduce((a, b) => Math.min(a, b)),
    max: values.reduce((a, b) => Math.max(a, b)),
  };
}

/**
 * The parameters that explain most of a measurement's variance, by forward stepwise regression.
 * One that chance alone could have picked from so many is left out.
 */
export function contributorsTo(
  results: readonly number[],
  inputs: readonly { readonly parameter: string; readonly values: readonly number[] }[],
): Contributor[] {
  let rest = centred(results);
  const total = dot(rest, rest);
  if (!(total > 1e-18 * dot(results, results))) return [];
  let open = inputs.map(({ parameter, values }) => ({ parameter, values: centred(values) }));
  const found: Contributor[] = [];
  while (found.length < MOST_CONTRIBUTORS) {
    const [best] = open
      .map((input) => ({
        input,
        explained: dot(input.values, rest) ** 2 / dot(input.values, input.values),
      }))
      .filter(({ explained }) => explained > LEAST_SHARE * total)
      .sort((a, b) => b.explained - a.explained);
    if (!best) break;
    // Twice the log of the likelihood ratio, against what the best of that many reaches 1 time in 50.
    const evidence =
      (results.length - found.length - 2.5) *
      -Math.log(Math.max(1 - best.explained / dot(rest, rest), 1e-12));
    if (evidence < 2 * Math.log(inputs.length) + 5) break;
    const { parameter, values: axis } = best.input;
    const without = (values: readonly number[]): number[] => {
      const slope = dot(axis, values) / dot(axis, axis);
      return values.map((value, k) => value - slope * axis[k]);
    };
    found.push({ parameter, share: best.explained / total, direction: Math.sign(dot(axis, rest)) });
    rest = without(rest);
    open = open
      .filter((input) => input !== best.input)
      .map((input) => ({ ...input, values: without(input.values) }));
  }
  return found;
}

/** Counts in equal bins from `low` to `high`. */
export function histogram(
  values: readonly number[],
  low: number,
  high: number,
  bins: number,
): number[] {
  const counts = Array<number>(bins).fill(0);
  for (const value of values) {
    const bin = high > low ? Math.floor(((value - low) / (high - low)) * bins) : bins >> 1;
    counts[Math.min(Math.max(bin, 0), bins - 1)]++;
  }
  return counts;
}
