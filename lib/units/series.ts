export type Series = 'E6' | 'E12' | 'E24' | 'E48' | 'E96';

// Up to E24 the preferred numbers stray from the geometric rule, so they are listed.
const E24 = [
  100, 110, 120, 130, 150, 160, 180, 200, 220, 240, 270, 300, 330, 360, 390, 430, 470, 510, 560,
  620, 680, 750, 820, 910,
];
const E96 = Array.from({ length: 96 }, (_, step) => Math.round(100 * 10 ** (step / 96)));

const everyNth = (values: number[], n: number): number[] => values.filter((_, i) => i % n === 0);

const HUNDREDTHS: Record<Series, number[]> = {
  E6: everyNth(E24, 4),
  E12: everyNth(E24, 2),
  E24,
  E48: everyNth(E96, 2),
  E96,
};

/** The preferred value nearest to a positive `value` by ratio, or the next one up or down. */
export function preferredValue(
  value: number,
  series: Series,
  rounding: 'nearest' | 'up' | 'down' = 'nearest',
): number {
  const decade = Math.floor(Math.log10(value));
  const candidates = [decade - 1, decade, decade + 1]
    .flatMap((exponent) => HUNDREDTHS[series].map((digits) => Number(`${digits}e${exponent - 2}`)))
    .filter((candidate) => rounding !== 'up' || candidate >= value * (1 - 1e-12))
    .filter((candidate) => rounding !== 'down' || candidate <= value * (1 + 1e-12));
  const distance = (candidate: number): number => Math.abs(Math.log(candidate / value));
  return candidates.reduce(
    (best, next) => (distance(next) < distance(best) ? next : best),
    candidates[0],
  );
}
