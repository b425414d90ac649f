import { formatValue } from '@/lib/units';
import type { Span } from '@/lib/worker/curve';

const SHORTEST_VIEW = 10e-9;

export const lengthOf = (span: Span): number => span.to - span.from;
export const timeAt = (span: Span, fraction: number): number =>
  span.from + fraction * lengthOf(span);
export const fractionOf = (span: Span, time: number): number => (time - span.from) / lengthOf(span);
export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high);

/** Moves a view into the run. Undefined stands for the whole run. */
export function fitted(view: Span, stop: number): Span | undefined {
  const length = Math.max(lengthOf(view), SHORTEST_VIEW);
  if (length >= stop * (1 - 1e-9)) return undefined;
  const from = clamp(timeAt(view, 0.5) - length / 2, 0, stop - length);
  return { from, to: Math.min(from + length, stop) };
}

/** Keeps the time `about` where it is on the screen. */
export function zoomed(view: Span, factor: number, about: number): Span {
  const scale = Math.max(factor, SHORTEST_VIEW / lengthOf(view));
  return { from: about + (view.from - about) * scale, to: about + (view.to - about) * scale };
}

export const shifted = (view: Span, seconds: number): Span => ({
  from: view.from + seconds,
  to: view.to + seconds,
});

/** Prints a value with enough digits to tell it from one that is `resolution` away. */
export function formatFinely(value: number, unit: string, resolution: number): string {
  if (Math.abs(value) < resolution / 2) return formatValue(0, unit);
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1;
  return formatValue(value, unit, clamp(digits, 3, 12));
}

/** A time within a view, to about a pixel. */
export const formatTime = (time: number, view: Span): string =>
  formatFinely(time, 's', lengthOf(view) / 1000);

/** The time at a fraction of a span, with no more digits than a pointer can mean. */
export function roundedIn(span: Span, fraction: number): number {
  const step = 10 ** Math.floor(Math.log10(lengthOf(span) / 1000));
  const time = Math.round(timeAt(span, clamp(fraction, 0, 1)) / step) * step;
  return clamp(Number(time.toPrecision(13)), span.from, span.to);
}
