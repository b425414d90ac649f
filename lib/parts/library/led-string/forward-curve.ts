import { curve, type Point, type Signal } from '../../../solver/language';
import { OPEN_OHMS } from '../../kit/branches';

export interface LedValues {
  readonly forwardVoltage: number;
  readonly current: number;
  readonly dynamicResistance: number;
  readonly temperatureCoefficient: number;
  readonly temperatureRise: number;
}

/** A white LED's voltage rises by this much for each e-fold of current, besides its resistive drop. */
const JUNCTION_VOLTS = 0.09;
/** Dynamic resistance × rated current, which is about the same for white LEDs of any size. */
const TYPICAL_SLOPE_VOLTS = 0.25;

/**
 * Fractions of the rated current at which the segments touch the true curve. With tangents, and not
 * chords, the rated point is exact in both voltage and slope, and no corner lies where a string runs.
 */
const TANGENTS = [1e-4, 1e-3, 0.006, 0.03, 0.1, 0.25, 0.5, 1, 2, 4];

/**
 * What one LED's voltage gains for each e-fold of current, and across its resistance at the rated
 * current.
 */
export function slopes({ dynamicResistance, current }: LedValues): {
  junction: number;
  ohmic: number;
} {
  const total = dynamicResistance > 0 ? dynamicResistance * current : TYPICAL_SLOPE_VOLTS;
  const junction = Math.min(JUNCTION_VOLTS, total);
  return { junction, ohmic: total - junction };
}

/** One LED's voltage at a current above zero. */
export function ledVoltage(led: LedValues, amps: number, ambient: number): number {
  const { junction, ohmic } = slopes(led);
  const x = amps / led.current;
  const drift = led.temperatureCoefficient * (ambient + led.temperatureRise - 25);
  return led.forwardVoltage + junction * Math.log(x) + ohmic * (x - 1) + drift;
}

/** One LED's dV/dI at a current above zero. */
export function ledResistance(led: LedValues, amps: number): number {
  const { junction, ohmic } = slopes(led);
  return junction / amps + ohmic / led.current;
}

/** The corners of one LED's curve, from the knee upwards. */
export function ledCorners(led: LedValues, ambient: number): Point[] {
  const touches = TANGENTS.map((fraction) => fraction * led.current);
  return touches.map((amps, i) => {
    const before = touches[i - 1];
    // Two tangents of a logarithm meet at this current.
    const corner = i === 0 ? 0 : Math.log(amps / before) / (1 / before - 1 / amps);
    return [ledVoltage(led, amps, ambient) + ledResistance(led, amps) * (corner - amps), corner];
  });
}

/** The current through an LED with `volts` across it. */
export function ledCurrent(volts: Signal, led: LedValues, ambient: number): Signal {
  const corners = ledCorners(led, ambient);
  // Heat can take the knee of a low-voltage LED below zero, where it would be a source.
  const lift = Math.max(0, -corners[0][0]);
  const leakage = (corners[0][0] + lift) / OPEN_OHMS;
  return curve(
    volts,
    corners.map(([v, i]) => [v + lift, i + leakage]),
    {
      slopeBelow: 1 / OPEN_OHMS,
      slopeAbove: 1 / ledResistance(led, TANGENTS[TANGENTS.length - 1] * led.current),
    },
  );
}
