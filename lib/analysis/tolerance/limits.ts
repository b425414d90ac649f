import { listOf } from '../../netlist';
import { parseValue } from '../../units';
import { failure, success, type Result } from '../../units/result';
import { refuseArgument } from '../refusal';

export interface Range {
  readonly low?: number;
  readonly high?: number;
}

/** Reads `78m..82m`, `78m..` or `..82m`. */
export function parseRange(text: string): Result<Range> {
  const ends = text.split('..').map((end) => end.trim());
  if (ends.length !== 2 || ends.every((end) => end === ''))
    return failure('Write a range like 78m..82m, 78m.. or ..82m.');
  const values: (number | undefined)[] = [];
  for (const end of ends) {
    const read = end === '' ? undefined : parseValue(end);
    if (read && !read.ok) return read;
    values.push(read?.value);
  }
  const [low, high] = values;
  return (low ?? -Infinity) > (high ?? Infinity)
    ? failure('The lower end comes first.')
    : success({ low, high });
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
      if (!range.ok) throw refuseArgument(text, range.message);
      return [name, range.value];
    }),
  );

export const isWithin = (value: number | null, { low, high }: Range): boolean =>
  value !== null && value >= (low ?? -Infinity) && value <= (high ?? Infinity);
