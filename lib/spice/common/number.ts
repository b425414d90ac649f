const EXPONENTS = new Map(
  Object.entries({ t: 12, g: 9, meg: 6, k: 3, m: -3, u: -6, µ: -6, μ: -6, n: -9, p: -12, f: -15 }),
);
const METRES_IN_A_MIL = 25.4e-6;

/** `4k7`, `0R33`, `3V3`: a letter stands for the decimal point. */
const LETTER_AS_POINT = /(\d+)(meg|[tgkmuµμnpfrv])(\d+)(?![\d.])[\p{L}°]*/iuy;
const PLAIN = /(\d+(?:\.\d*)?|\.\d+)(?:[ed]([+-]?\d{1,4}))?(meg|mil|[tgkmuµμnpf])?[\p{L}°]*/iuy;

const exponentOf = (prefix = ''): number => EXPONENTS.get(prefix.toLowerCase()) ?? 0;

/** The unsigned number that starts at `start`, with its scale factor and any unit after it. */
export function scanNumber(
  text: string,
  start: number,
): { value: number; end: number } | undefined {
  LETTER_AS_POINT.lastIndex = PLAIN.lastIndex = start;
  const coded = LETTER_AS_POINT.exec(text);
  if (coded) {
    const value = Number(`${coded[1]}.${coded[3]}e${exponentOf(coded[2])}`);
    return { value, end: LETTER_AS_POINT.lastIndex };
  }
  const plain = PLAIN.exec(text);
  if (!plain) return undefined;
  const [, digits, exponent = '0', prefix] = plain;
  const value = Number(`${digits}e${Number(exponent) + exponentOf(prefix)}`);
  const scale = prefix?.toLowerCase() === 'mil' ? METRES_IN_A_MIL : 1;
  return { value: value * scale, end: PLAIN.lastIndex };
}

/** A whole word as SPICE reads a number: `1M` is milli and `1F` is femto. */
export function spiceNumber(word: string): number | undefined {
  const found = scanNumber(word, /^[+-]/.test(word) ? 1 : 0);
  if (found?.end !== word.length || !Number.isFinite(found.value)) return undefined;
  return word.startsWith('-') ? -found.value : found.value;
}
