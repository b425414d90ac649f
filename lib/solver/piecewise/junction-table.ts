import { bareJunctionCurrent, type Curve } from '../functions';
import type { Junction, Point } from '../language';

const LEAST_AMPS = 1e-11;
const MOST_AMPS = 1e6;

/** Returns ln of the ratio of the currents at the two ends of the segment that starts at `amps`. */
type Spacing = (amps: number) => number;

/**
 * Returns the mean gap between ln(i) and its chord over a segment, which the table makes up for.
 */
const chordGap = (spacing: number): number => spacing / -Math.expm1(-spacing) - 1 - spacing / 2;

/** Returns points of v = offset + Vt × ln(i / scale) + R × i, from `least` amps up. */
function exponential(diode: Junction, scale: number, least: number, spacing: Spacing): Point[] {
  const points: Point[] = [];
  for (let amps = least; amps < MOST_AMPS || points.length < 2; amps *= Math.exp(spacing(amps))) {
    const junctionVolts = Math.log1p(amps / scale) + chordGap(spacing(amps));
    points.push([diode.thermalVolts * junctionVolts + diode.ohms * amps, amps]);
  }
  return points;
}

const slopeOf = (from: Point, to: Point): number => (to[1] - from[1]) / (to[0] - from[0]);

/** Makes a table from the forward points, which start flat, and adds the breakdown below them. */
function tableOf(diode: Junction, forward: Point[], spacing: number): Curve {
  const slopeAbove = slopeOf(forward[forward.length - 2], forward[forward.length - 1]);
  if (!diode.breakdown) return { points: forward, slopeBelow: 0, slopeAbove };
  const { volts, amps: kneeAmps } = diode.breakdown;
  const [edge, leakage] = forward[0];
  const offset = volts + diode.thermalVolts * Math.log(LEAST_AMPS / kneeAmps);
  const reverse = exponential(diode, LEAST_AMPS, 1e-8, (amps) => (amps < 1e-5 ? 2 : spacing))
    .map(([v, amps], k): Point => [-offset - v, k === 0 ? leakage : leakage - amps])
    .filter(([v]) => v < edge)
    .reverse();
  return {
    points: [...reverse, ...forward],
    slopeBelow: slopeOf(reverse[0], reverse[1]),
    slopeAbove,
  };
}

/** Returns a table that is within 0.5 % of the current at any voltage, above 100 µA. */
export function fineTable(diode: Junction): Curve {
  const { saturationAmps, thermalVolts, ohms } = diode;
  const spacing: Spacing = (amps) => {
    if (amps < 1e-4) return amps < 1e-7 ? 1.5 : 0.5;
    return Math.min(0.25 * Math.sqrt(1 + (ohms * amps) / thermalVolts), 2);
  };
  const leaks = saturationAmps > LEAST_AMPS;
  const nearZero = (leaks ? [-6, -3, -1.5, -0.7, 0, 0.5, 1] : [0]).map((share): Point => {
    const amps = bareJunctionCurrent({ ...diode, breakdown: undefined }, share * thermalVolts);
    return [share * thermalVolts + ohms * amps, amps];
  });
  const least = Math.max(3 * saturationAmps, LEAST_AMPS);
  return tableOf(diode, [...nearZero, ...exponential(diode, saturationAmps, least, spacing)], 0.5);
}

/**
 * Returns a table for a diode that is switched hard. It has few segments, and a sharp knee below
 * `least` amps.
 */
export function coarseTable(diode: Junction, spacing: number, least: number): Curve {
  const points = exponential(diode, diode.saturationAmps, least, () => spacing);
  const leakage = -diode.saturationAmps;
  points[0] = [points[0][0] - (least - leakage) / slopeOf(points[0], points[1]), leakage];
  return tableOf(diode, points, spacing);
}
