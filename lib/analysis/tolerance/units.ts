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

/**
 * The unit of each named measurement, from the measurements' texts. It is empty where the text does
 * not make it plain, as for a formula.
 */
export function unitsOf(
  names: readonly string[],
  measurements: readonly string[],
): Map<string, string> {
  const units = new Map(
    measurements.map((text) => {
      const plain = text.toLowerCase().replace(/"[^"]*"/g, '');
      const [, name = '', kind = '', quantity = ''] =
        /^\s*(\S+)\s+(\w+)\s*(?:(\w+)\([^()]*\)(?=\s+\w|\s*$))?/.exec(plain) ?? [];
      if (/^(when|trig)$/.test(kind)) return [name, 's'];
      return [name, (/^(avg|rms|min|max|pp|find)$/.test(kind) && UNITS.get(quantity)) || ''];
    }),
  );
  return new Map(names.map((name) => [name, units.get(name) ?? '']));
}
