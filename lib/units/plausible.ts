import { formatValue } from './format';

/** By unit, the range beyond which a value in a monitor's supply is more likely a slip of the hand. */
const USUAL: Readonly<Record<string, readonly [least: number, most: number]>> = {
  F: [1e-14, 0.5],
  H: [1e-12, 2],
  A: [0, 50],
  V: [0, 2e4],
  W: [0, 5e3],
  s: [0, 1e4],
  Hz: [1, 1e8],
};

/** The prefixes that are most often left out, by unit. */
const FORGOTTEN: Readonly<Record<string, readonly number[]>> = {
  F: [1e-6, 1e-9],
  H: [1e-6, 1e-3],
  A: [1e-3],
};

/** A ceramic capacitor is marked with two digits and a count of zeros, in picofarads: 104 is 100 nF. */
function markedFarads(value: number): number[] {
  const [, digits, zeros] = /^(\d\d)([1-7])$/.exec(String(value)) ?? [];
  return digits ? [Number(`${digits}e${Number(zeros) - 12}`)] : [];
}

function guesses(value: number, unit: string): number[] {
  // `M` is mega here, but milli in SPICE, and micro on old capacitors.
  if (value >= 1e6) return unit === 'F' ? [value * 1e-12, value * 1e-9] : [value * 1e-9];
  if (unit === 'Hz') return [value * 1e9];
  const scaled = (FORGOTTEN[unit] ?? []).map((scale) => value * scale);
  return unit === 'F' ? [...markedFarads(value), ...scaled] : scaled;
}

export interface Doubt {
  readonly question: string;
  /** What may have been meant, likeliest first. */
  readonly meant: readonly number[];
}

/** Asks about a value that is allowed, but far from any that such a supply has. */
export function doubtAbout(value: number, unit: string): Doubt | undefined {
  if (!Object.hasOwn(USUAL, unit) || value === 0) return undefined;
  const [least, most] = USUAL[unit];
  const isUsual = (amount: number): boolean => amount >= least && amount <= most;
  const size = Math.abs(value);
  if (isUsual(size)) return undefined;
  const meant = guesses(size, unit)
    .filter(isUsual)
    .slice(0, 2)
    .map((guess) => Math.sign(value) * Number(guess.toPrecision(10)));
  const choices = meant.map((guess) => formatValue(guess, unit, 6)).join(' or ');
  const remark = `${formatValue(value, unit, 6)} is very ${size > most ? 'large' : 'small'}.`;
  return {
    question: `${remark} ${choices ? `Did you mean ${choices}?` : 'Is that meant?'}`,
    meant,
  };
}
