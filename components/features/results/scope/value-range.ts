import type { Span } from '@/lib/worker/curve';

export interface Extent {
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** True for the curve of an earlier run. */
  readonly isReference: boolean;
}

/**
 * An earlier run's spike is cut off beyond this many times the other values, or it would flatten
 * the present run's curve.
 */
const MOST_SPIKE_TIMES = 5;

/** What a pane's axis spans for its curves. */
export function valueRangeOf(extents: readonly Extent[]): Span {
  if (extents.length === 0) return { from: 0, to: 1 };
  const kept = extents.flatMap(({ min, max, mean, isReference }) =>
    isReference ? [mean] : [min, max],
  );
  const hasOwn = extents.some(({ isReference }) => !isReference);
  const reach = hasOwn ? MOST_SPIKE_TIMES * Math.max(...kept.map(Math.abs)) : Infinity;
  const peaks = extents.flatMap(({ min, max }) => [min, max]);
  const values = [...kept, ...peaks.filter((value) => Math.abs(value) <= reach)];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // A flat line must not be magnified until its rounding looks like ripple.
  const margin = Math.max((high - low) * 0.08, Math.abs(high) * 1e-3, 1e-6);
  return { from: low - margin, to: high + margin };
}
