import type { NumberParam } from './definition';

type Name = 'forwardVoltage' | 'atCurrent' | 'resistance';

/** A rectifier as its datasheet gives it: one point of the forward curve, and the slope there. */
export const forwardParams = (volts: number): Record<Name, NumberParam> => ({
  forwardVoltage: { label: 'Forward voltage', unit: 'V', default: volts, atLeast: 0 },
  atCurrent: { label: 'At a current of', unit: 'A', default: 1, atLeast: 0 },
  resistance: { label: 'Slope resistance', unit: 'Ω', default: 0.03, atLeast: 1e-6 },
});

export const kneeOf = (values: Record<Name, number>): number =>
  values.forwardVoltage - values.resistance * values.atCurrent;

export const checkKnee = (values: Record<Name, number>): string | undefined =>
  kneeOf(values) < 0
    ? 'The slope resistance alone drops more than the forward voltage at the stated current.'
    : undefined;
