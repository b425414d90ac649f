import type { Signal } from '../language';

/** Returns how many of the points, which are in order of x, lie at or before `x`. */
export function pointsUpTo(points: readonly (readonly number[])[], x: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle][0] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export type Curve = Pick<Extract<Signal, { op: 'curve' }>, 'points' | 'slopeBelow' | 'slopeAbove'>;

/** Returns the slope of a segment. Segment 0 lies before the first point. */
export function segmentSlope({ points, slopeBelow, slopeAbove }: Curve, segment: number): number {
  if (segment === 0) return slopeBelow;
  if (segment === points.length) return slopeAbove;
  const from = points[segment - 1];
  const to = points[segment];
  return (to[1] - from[1]) / (to[0] - from[0]);
}

export function curveAt(curve: Curve, x: number): number {
  const segment = pointsUpTo(curve.points, x);
  const anchor = curve.points[Math.max(segment - 1, 0)];
  return anchor[1] + segmentSlope(curve, segment) * (x - anchor[0]);
}
