import { listOf } from '../../netlist';
import { parseValue } from '../../units';
import { refuseArgument } from '../refusal';

export interface Range {
  readonly low?: number;
  readonly high?: number;
}

/** `78m..82m`, `78m..` or `..82m`. A string is the reason why it cannot be read. */
export function parseRange(text: string): Range | string {
  const ends = text.split('..').map((end) => end.trim());
  if (ends.length !== 2 || ends.every((end) => end === ''))
    return 'Write a range like 78m..82m, 78m.. or ..82m.';
  const values: (number | undefined)[] = [];
  for (const end of ends) {
    const read = end === '' ? undefined : parseValue(end);
    if (read && !read.ok) return read.message;
    values.push(read?.value);
  }
  const [low, high] = values;
  return (low ?? -Infinity) > (high ?? Infinity) ? 'The lower end comes first.' : { low, high };
}

/** Reads texts like `led_current=78m..82m`. Throws Refused. */
export const limitsFrom = (
  texts: readonly string[],
  names: readonly string[],
): Map<string, Range> =>
  new Map(
    texts.map((text) => {
      const [, typed, ends] = /^(.+)=(.*)$/s.exec(text) ?? [];
      if (typed === undefined) throw refuseArgument(text, 'Write a limit like iled=78m..82m.');
      const name = typed.trim().toLowerCase();
      if (!names.includes(name))
        throw refuseArgument(text, `The measurements are ${listOf(names, 30)}.`);
      const range = parseRange(ends);
      if (typeof range === 'string') throw refuseArgument(text, range);
      return [name, range];
    }),
  );

export const isWithin = (value: number | null, { low, high }: Range): boolean =>
  value !== null && value >= (low ?? -Infinity) && value <= (high ?? Infinity);
