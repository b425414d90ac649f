import type { Job } from '../prepare';
import { LoopAnalyser, type Source } from './analyser';
import { marginsOf, unwrapped, type LoopPoint, type Margins } from './margins';

export { findSource, LoopAnalyser, type Source } from './analyser';
export type { LoopPoint, Margins } from './margins';

export const DEFAULT_AMPLITUDE = 5e-3;
export const DEFAULT_POINTS = 30;

export interface LoopRequest {
  readonly from: number;
  readonly to: number;
  readonly points?: number;
  /** Volts, peak. */
  readonly amplitude?: number;
}

export interface LoopGain extends Margins {
  /** Null if the points show no crossover. */
  readonly stable: boolean | null;
  readonly points: readonly LoopPoint[];
}

/** Evenly spaced on a logarithmic axis, both ends included. */
export function frequenciesOf({ from, to, points = DEFAULT_POINTS }: LoopRequest): number[] {
  if (points === 1 || from === to) return [from];
  return Array.from({ length: points }, (_, k) => from * (to / from) ** (k / (points - 1)));
}

export const analyserFor = (job: Job, source: Source, request: LoopRequest): LoopAnalyser =>
  new LoopAnalyser(
    job,
    source,
    request.amplitude ?? DEFAULT_AMPLITUDE,
    Math.sqrt(request.from * request.to),
  );

/** Points at which the circuit ran away are left out. */
export function loopGainOf(measured: readonly LoopPoint[]): LoopGain {
  const points = unwrapped(measured.filter(({ db }) => Number.isFinite(db)));
  const margins = marginsOf(points);
  const { phaseMarginDeg } = margins;
  return { ...margins, stable: phaseMarginDeg === null ? null : phaseMarginDeg > 0, points };
}
