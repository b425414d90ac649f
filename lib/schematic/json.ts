import { compareNaturally } from './order';

export type Json = Record<string, unknown>;

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Text from bytes in UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (little || big) return new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // What an older Windows editor saves: its µ and ° would otherwise be lost.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

const SPACE = /[ \t\r\n]*/y;
// eslint-disable-next-line no-control-regex -- JSON forbids these characters in a string.
const STRING_PIECE = /[^"\\\x00-\x1f]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const DEEPEST = 64;

class Flaw extends Error {}

/**
 * Says where a text stops being JSON that is safe to load, and why. `JSON.parse` often gives no
 * place, and drops the first of two equal keys in silence.
 */
export function findJsonFlaw(text: string): string | undefined {
  let at = 0;
  const match = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const found = pattern.test(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  const take = (letter: string): boolean => {
    match(SPACE);
    if (text[at] !== letter) return false;
    at++;
    return true;
  };
  const expected = (what: string): never => {
    if (at >= text.length) throw new Flaw('the file ends too soon; it may have been cut short');
    throw new Flaw(`expected ${what}, but found ${JSON.stringify(text[at])}`);
  };
  const restOfString = (): void => {
    while (match(STRING_PIECE));
    if (text[at] !== '"') expected('a closing quotation mark');
    at++;
  };
  const key = (seen: Set<string>): void => {
    if (!take('"')) expected('a name in double quotes');
    const start = at - 1;
    restOfString();
    const name = JSON.parse(text.slice(start, at)) as string;
    if (name === '__proto__') throw new Flaw('"__proto__" cannot be an id or a field');
    if (seen.has(name)) throw new Flaw(`${JSON.stringify(name)} is given twice`);
    seen.add(name);
    if (!take(':')) expected('":"');
  };
  const list = (close: string, item: () => void): void => {
    if (take(close)) return;
    do item();
    while (take(','));
    if (!take(close)) expected(`"," or "${close}"`);
  };
  const value = (depth: number): void => {
    if (depth > DEEPEST) throw new Flaw('it is nested too deeply');
    if (take('{')) {
      const seen = new Set<string>();
      list('}', () => {
        key(seen);
        value(depth + 1);
      });
    } else if (take('[')) list(']', () => value(depth + 1));
    else if (take('"')) restOfString();
    else if (!match(LITERAL)) expected('a value');
  };
  try {
    value(0);
    match(SPACE);
    if (at < text.length) expected('the end of the file');
    return undefined;
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    const lines = text.slice(0, at).split('\n');
    return `Line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${error.message}.`;
  }
}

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
