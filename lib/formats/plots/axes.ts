import { formatValue } from '../../units';

export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Axis {
  /** Gives 0 at the axis's start and 1 at its end. */
  place(value: number): number;
  readonly ticks: readonly { readonly value: number; readonly text: string }[];
}

/** The smallest step of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const decade = 10 ** Math.floor(Math.log10(least));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= least * (1 - 1e-9)) ?? 10);
}

/** The multiples of `step` in a range. One that rounding has put just outside it is kept. */
function multiplesIn({ from, to }: Range, step: number): number[] {
  const first = Math.ceil(from / step - 1e-6);
  const count = Math.floor(to / step + 1e-6) - first + 1;
  return Array.from({ length: count }, (_, k) => (first + k) * step);
}

/** Round values across a range, which part it into at most `most` steps. */
export function ticksOf(range: Range, most: number): { value: number; step: number }[] {
  const step = roundStep((range.to - range.from) / Math.max(most, 2));
  return multiplesIn(range, step).map((value) => ({ value, step }));
}

function extremesOf(values: readonly number[]): [low: number, high: number] {
  const finite = values.filter(Number.isFinite);
  const low = finite.reduce((a, b) => Math.min(a, b), finite[0] ?? 0);
  return [low, finite.reduce((a, b) => Math.max(a, b), low)];
}

/** An axis spans at least this share of its values, or a flat line's rounding would look like ripple. */
const LEAST_SPREAD = 1e-4;

/** The range of the values, with a margin. */
export function rangeAround(values: readonly number[]): Range {
  const [low, high] = extremesOf(values);
  const margin = Math.max(0.06 * (high - low), LEAST_SPREAD * Math.abs(high)) || 1;
  return { from: low - margin, to: high + margin };
}

/** A linear axis over exactly this range, with these ticks. */
export const axisWith = ({ from, to }: Range, ticks: Axis['ticks']): Axis => ({
  place: (value) => (value - from) / (to - from),
  ticks,
});

const labelled = (value: number, unit = ''): Axis['ticks'][number] => ({
  value,
  text: formatValue(value, unit, 6),
});

/** A linear axis over exactly this range, with round ticks at most `most` steps across. */
export const axisOver = (range: Range, most: number): Axis =>
  axisWith(
    range,
    ticksOf(range, most).map(({ value }) => labelled(value)),
  );

/** A linear axis that takes in the values, and starts and ends on a tick. */
export function linearAxis(values: readonly number[], unit = '', stepFor = roundStep): Axis {
  const [low, high] = extremesOf(values);
  const step = stepFor(Math.max(high - low, LEAST_SPREAD * Math.abs(high)) / 6 || 1);
  const first = Math.floor(low / step + 0.01);
  const last = Math.max(Math.ceil(high / step - 0.01), first + 1);
  const range = { from: first * step, to: last * step };
  return axisWith(
    range,
    multiplesIn(range, step).map((value) => labelled(value, unit)),
  );
}

/** A logarithmic axis of whole decades. */
export function logAxis(from: number, to: number, unit: string): Axis {
  const first = Math.floor(Math.log10(from));
  const decades = Math.max(Math.ceil(Math.log10(to)) - first, 1);
  return {
    place: (value) => (Math.log10(value) - first) / decades,
    ticks: Array.from({ length: 9 * decades + 1 }, (_, k) => {
      const value = ((k % 9) + 1) * 10 ** (first + Math.floor(k / 9));
      return { value, text: k % 9 === 0 ? formatValue(value, unit) : '' };
    }),
  };
}
