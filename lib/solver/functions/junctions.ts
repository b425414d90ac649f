import type { Junction } from '../language';

/** Returns the current with `volts` across the junction itself. */
export function bareJunctionCurrent(diode: Junction, volts: number): number {
  const { saturationAmps, thermalVolts, breakdown } = diode;
  const forward = saturationAmps * Math.expm1(volts / thermalVolts);
  if (!breakdown) return forward;
  return forward - breakdown.amps * Math.exp(-(volts + breakdown.volts) / thermalVolts);
}

/** Returns the current with `volts` across the junction and its series resistance. */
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
