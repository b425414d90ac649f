import { sinePeriods } from '../functions';
import type { System } from '../piecewise/system';

/** Cycles start at `delay + k × period`. */
interface PeriodicSource {
  readonly period: number;
  readonly delay: number;
}

export interface Timebase extends PeriodicSource {
  /** One jump may skip at most this many cycles. */
  readonly longest: number;
}

export const LONGEST_JUMP = 400;
/** A jump is checked only at its end, so it must not span much of a sine's period. */
const JUMPS_PER_SINE_PERIOD = 10;
/** A clock that is up to this many times slower than the fastest is worth taking into the cycle. */
const NEAR = 16;
const MOST_PERIODS = 32;

export const isMultiple = (span: number, period: number): boolean =>
  Math.abs(span / period - Math.round(span / period)) < 1e-9;

/**
 * Finds the cycle that fast mode repeats. It is that of the fastest clock or pulse train,
 * lengthened to hold whole periods of those that are nearly as fast.
 */
export function findTimebase({ graph, inputs }: System): Timebase | undefined {
  const periodicSources: PeriodicSource[] = [
    ...graph.conditions.flatMap((node) => (node.is === 'clock' ? [node] : [])),
    ...inputs.waves.flatMap((wave) => (wave?.shape === 'pulse' ? [wave] : [])),
  ].filter(({ period }) => period < Infinity);
  const [fastest, ...others] = periodicSources.sort((a, b) => a.period - b.period);
  if (!fastest) return undefined;
  let count = 1;
  for (const { period } of others.filter((other) => other.period < NEAR * fastest.period)) {
    let common = count;
    while (common <= MOST_PERIODS && !isMultiple(common * fastest.period, period)) common += count;
    if (common <= MOST_PERIODS) count = common;
  }
  const period = count * fastest.period;
  const shortestSine = Math.min(...sinePeriods(inputs.waves));
  const longest = Math.min(
    Math.floor(shortestSine / (JUMPS_PER_SINE_PERIOD * period)),
    LONGEST_JUMP,
  );
  return longest < 2 ? undefined : { period, delay: fastest.delay, longest };
}
