import type { SignalOf } from './graph';
import type { Junction, MathFunction } from './language';

export const MATH: Record<MathFunction, (a: number, b: number) => number> = {
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: Math.pow,
  exp: Math.exp,
  ln: Math.log,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  floor: Math.floor,
};

/** How many of the points, which are in order of x, lie at or before `x`. */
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

export type Curve = Pick<SignalOf<'curve'>, 'points' | 'slopeBelow' | 'slopeAbove'>;

/** Segment 0 lies before the first point. */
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

/** The current with `volts` across the junction itself. */
export function bareJunctionCurrent(diode: Junction, volts: number): number {
  const { saturationAmps, thermalVolts, breakdown } = diode;
  const forward = saturationAmps * Math.expm1(volts / thermalVolts);
  if (!breakdown) return forward;
  return forward - breakdown.amps * Math.exp(-(volts + breakdown.volts) / thermalVolts);
}

/** The current with `volts` across the junction and its series resistance. */
export function junctionCurrent(diode: Junction, volts: number): number {
  let low = Math.min(volts, 0);
  let high = Math.max(volts, 0);
  if (diode.ohms === 0) return bareJunctionCurrent(diode, volts);
  for (let round = 0; round < 60; round++) {
    const middle = (low + high) / 2;
    if (middle + diode.ohms * bareJunctionCurrent(diode, middle) > volts) high = middle;
    else low = middle;
  }
  return bareJunctionCurrent(diode, low);
}
