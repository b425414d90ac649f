import type { Trace } from '../solver/run';

/** A stretch of time, in seconds. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A span cut into equal slices. */
export interface Grid extends Span {
  readonly buckets: number;
}

/** One signal over a grid. Only the first `filled` slices hold results. */
export interface Curve extends Grid, Trace {
  readonly filled: number;
}

export const BUCKETS = 2000;

const FIELDS = ['min', 'max', 'mean', 'rms'] as const;

export const edgeOf = (grid: Grid, bucket: number): number =>
  bucket === grid.buckets ? grid.to : grid.from + ((grid.to - grid.from) * bucket) / grid.buckets;

/** How many slices of a grid end at or before a time. */
export const bucketsUpTo = (grid: Grid, time: number): number =>
  time >= grid.to
    ? grid.buckets
    : Math.max(0, Math.floor(((time - grid.from) / (grid.to - grid.from)) * grid.buckets));

export const sameSpan = (a: Span, b: Span): boolean => a.from === b.from && a.to === b.to;

export function emptyCurve({ from, to, buckets }: Grid): Curve {
  const blank = (): Float64Array => new Float64Array(buckets).fill(NaN);
  return { from, to, buckets, filled: 0, min: blank(), max: blank(), mean: blank(), rms: blank() };
}

/** Adds slices at the end. The arrays are shared: the earlier curve never reads past its `filled`. */
export function extended(curve: Curve, piece: Trace): Curve {
  for (const field of FIELDS) curve[field].set(piece[field], curve.filled);
  return { ...curve, filled: curve.filled + piece.min.length };
}
