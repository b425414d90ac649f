import { compareNaturally } from './order';

export type Json = Record<string, unknown>;

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An object's entries: those in `first` in that order, then the rest in natural order. */
export function orderedEntries(object: Json, first: readonly string[]): [string, unknown][] {
  const rank = (key: string): number => (first.includes(key) ? first.indexOf(key) : first.length);
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .sort(([a], [b]) => rank(a) - rank(b) || compareNaturally(a, b));
}

/** JSON on one line, with its keys in a fixed order. */
export function oneLine(value: unknown, first: readonly string[]): string {
  if (Array.isArray(value)) return `[${value.map((item) => oneLine(item, first)).join(', ')}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? 'null';
  const fields = orderedEntries(value, first).map(
    ([key, item]) => `${JSON.stringify(key)}: ${oneLine(item, first)}`,
  );
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}
