import { withoutKeywords, measureNameOf } from '../spice/measure';

const UNITS = new Map([
  ['v', 'V'],
  ['i', 'A'],
  ['p', 'W'],
  ['tj', '°C'],
  ['tdie', '°C'],
  ['pulserate', 'Hz'],
  ['pulselimit', 'Hz'],
]);

/** Every unit that a measurement is known to have. */
export const KNOWN_UNITS: readonly string[] = [...new Set(UNITS.values()), 's'];

/** A signal's unit. It is empty for an expression, whose unit we do not work out. */
export function unitOf(signal: string): string {
  const plain = signal.replace(/\s|"[^"]*"/g, '').toLowerCase();
  return UNITS.get(/^([a-z]+)\([^()]*\)$/.exec(plain)?.[1] ?? '') ?? '';
}

/** A measurement's unit. It is empty where the text does not make it plain, as for a formula. */
export function unitOfMeasurement(text: string): string {
  const plain = withoutKeywords(text).replace(/"[^"]*"/g, '');
  const [, kind = '', signal = ''] =
    /^\s*\S+\s+(\w+)\s+(\w+\([^()]*\)(?=\s+\w|\s*$))?/.exec(plain) ?? [];
  if (/^(when|trig)$/i.test(kind)) return 's';
  return /^(avg|rms|min|max|pp|find)$/i.test(kind) ? unitOf(signal) : '';
}

/** The unit of each named measurement, from the measurements' texts. */
export function unitsOf(
  names: readonly string[],
  measurements: readonly string[],
): Map<string, string> {
  const units = new Map(measurements.map((text) => [measureNameOf(text), unitOfMeasurement(text)]));
  return new Map(names.map((name) => [name, units.get(name) ?? '']));
}
