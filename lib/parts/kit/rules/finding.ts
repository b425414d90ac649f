import { formatValue, preferredValue } from '../../../units';
import type { Breach, Change, Outcome, Severity, Unchecked } from '../definition/findings';
import type { Resistance } from '../derived';

export const isBreach = (outcome: Outcome): outcome is Breach => 'rule' in outcome;

/** `what` starts a sentence, and `why` ends it. */
export const unchecked = (rules: string, what: string, why: string): Unchecked[] => [
  { notChecked: `${what} (${rules}): ${why}.` },
];

export interface Bound extends Omit<Breach, 'message' | 'limit' | 'severity'> {
  /** Default: `error`. */
  readonly severity?: Severity;
  /** The start of a sentence: "The current of each sink of U1". */
  readonly what: string;
  readonly value: number;
  readonly unit: string;
  readonly source: string;
  readonly remedy: string;
}

/** A value that is exactly on its limit must not fail by a rounding error. */
const ROUNDING = 1e-9;

function beyond(word: string, limit: number, { what, ...bound }: Bound): Breach {
  // A collapsed rail leaves only rounding noise, which is printed as 0.
  const print = (value: number): string =>
    Math.abs(value) < ROUNDING * Math.abs(limit)
      ? formatValue(0, bound.unit)
      : bound.unit === ''
        ? String(Number(value.toPrecision(4)))
        : formatValue(value, bound.unit, 4);
  const message = `${what} is ${print(bound.value)}, ${word} the limit of ${print(limit)}.`;
  return { ...bound, severity: bound.severity ?? 'error', limit, message };
}

export const atMost = (limit: number, bound: Bound): Breach[] =>
  bound.value > limit + ROUNDING * Math.abs(limit) ? [beyond('over', limit, bound)] : [];

export const atLeast = (limit: number, bound: Bound): Breach[] =>
  bound.value < limit - ROUNDING * Math.abs(limit) ? [beyond('under', limit, bound)] : [];

/** `changeFor` gives the remedy that just meets a limit, going the way that it is told. */
export const within = (
  [low, high]: readonly [number, number],
  bound: Bound,
  changeFor?: (limit: number, way: 'up' | 'down') => Change | undefined,
): Breach[] => [
  ...atLeast(low, { ...bound, change: changeFor?.(low, 'up') ?? bound.change }),
  ...atMost(high, { ...bound, change: changeFor?.(high, 'down') ?? bound.change }),
];

/** Given one rule at several severities, the worst first, keeps only the first that is broken. */
export const firstOf = (...levels: Breach[][]): Breach[] =>
  levels.find((breaches) => breaches.length > 0) ?? [];

/** The E96 value for one of the resistors that brings them all to `ohms`. */
export function resistanceChange(
  resistance: Resistance,
  ohms: number,
  rounding: 'nearest' | 'up' | 'down' = 'nearest',
): Change | undefined {
  const { ref, param, solve } = resistance.inverse((wanted) => wanted);
  const exact = solve(ohms);
  if (!(exact > 0 && exact < Infinity)) return undefined;
  return { ref, param, value: preferredValue(exact, 'E96', rounding) };
}
