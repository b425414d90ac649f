import type { PartValues } from './front-end';

export const resistor = (resistance: number, rest: PartValues = {}): PartValues => ({
  resistance,
  ...rest,
});

export const ceramic = (
  capacitance: number,
  ratedVoltage = 50,
  rest: PartValues = {},
): PartValues => ({ capacitance, ratedVoltage, ...rest });

/** `can` is the diameter and the lead pitch, as KiCad's radial footprints spell them. */
export const electrolytic = (
  capacitance: number,
  rating: { ratedVoltage: number; ratedCurrent: number; esr: number },
  can: string,
): PartValues => ({
  capacitance,
  ...rating,
  polarised: 'yes',
  tolerance: 20,
  footprint: `Capacitor_THT:CP_Radial_${can}`,
});
