/** Words that ngspice takes for something else where a node's name stands. */
const RESERVED =
  `0 gnd time temper temp hertz pi e all allv alli and or not gt lt ge le eq ne on off
  dc ac poly value vol cur table params par`.split(/\s+/);
const LONGEST = 60;

function plain(name: string): string {
  const ascii = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/^\+/, 'P')
    .replace(/^-/, 'N')
    .replace(/[^\p{ASCII}]/gu, (char) => `u${char.codePointAt(0)?.toString(16)}`)
    .replace(/\W+/g, '_')
    .slice(0, LONGEST);
  return /^([a-z]|[1-9]\d*$)/i.test(ascii) ? ascii : `n${ascii}`;
}

/** Hands out names that SPICE can read, and that differ in more than letter case. */
export class Names {
  private readonly taken = new Set(RESERVED);
  private readonly serials = new Map<string, number>();

  fresh(wish: string): string {
    const base = plain(wish);
    const key = base.toLowerCase();
    let serial = this.serials.get(key) ?? 1;
    let name = base;
    while (this.taken.has(name.toLowerCase())) name = `${base}_${++serial}`;
    this.serials.set(key, serial);
    this.taken.add(name.toLowerCase());
    return name;
  }
}

export const needsNoChange = (name: string): boolean => plain(name) === name;

/** A line that stays a comment whatever the text: ngspice runs `*#`, and joins lines at `\\`. */
export const comment = (text: string): string =>
  `* ${text.replace(/[\p{Cs}\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ').replaceAll('\\', '/')}`.trimEnd();

/** Plain digits and an exponent, since `1M` and `1m` are one number in a deck. */
export function printNumber(value: number): string {
  const rounded = Number(value.toPrecision(14));
  const size = Math.abs(rounded);
  const isModest = size === 0 || (size >= 1e-3 && size < 1e6);
  return isModest ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

export const printOperand = (value: number): string =>
  value < 0 ? `(${printNumber(value)})` : printNumber(value);
