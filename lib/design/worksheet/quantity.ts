import { formatValue, parseValue } from '../../units';
import type { Result } from '../../units/result';

const plain = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));

/** A value in SI units, as a transformer's maker would write it: lengths in millimetres. */
export function showQuantity(value: number, unit: string, digits = 4): string {
  if (unit === '') return plain(value, digits);
  if (unit === 'm') return `${plain(value * 1e3, digits)} mm`;
  if (unit === 'm²') return `${plain(value * 1e6, digits)} mm²`;
  if (unit === 'A/m²') return `${plain(value / 1e6, digits)} A/mm²`;
  return formatValue(value, unit, digits);
}

/** Only ohms and hertz come in millions here, so "80MA" is 80 mA. */
export function readQuantity(given: unknown, unit: string): Result<number> {
  if (typeof given === 'number' && Number.isFinite(given)) return { ok: true, value: given };
  if (typeof given !== 'string') {
    return { ok: false, message: `expected ${unit ? `a value in ${unit}` : 'a number'}.` };
  }
  const asTyped = parseValue(given, unit);
  return asTyped.ok && unit !== 'Ω' && unit !== 'Hz'
    ? parseValue(given.toLowerCase(), unit)
    : asTyped;
}
