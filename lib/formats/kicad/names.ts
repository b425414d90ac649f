import { printable } from '../text';

/** KiCad reads braces as variables, overbars and buses, so they become round brackets. */
export const literal = (text: string): string =>
  printable(text).replaceAll('{', '(').replaceAll('}', ')');

/** A slash would name a sheet, and `D[0..3]` a bus. */
const netName = (name: string): string =>
  literal(name)
    .trim()
    .replace(/\[(?=.*\.\.)/g, '(')
    .replace(/(?<=\.\..*)\]/g, ')')
    .replaceAll('/', '{slash}') || 'NET';

/** One word that ends in a number. A leading `#` would keep the part off the board. */
const reference = (ref: string): string =>
  literal(ref)
    .replace(/^#|\s/g, '_')
    .replace(/(?<!\d)$/, '1');

/** Names that KiCad takes as they are keep their spelling. Others are numbered until all differ. */
function rename(
  names: readonly string[],
  spell: (name: string) => string,
  keyOf: (spelling: string) => string,
): (name: string) => string {
  const given = new Map<string, string>();
  const taken = new Set<string>();
  const isKept = (name: string): number => Number(spell(name) === name);
  for (const name of [...new Set(names)].sort((a, b) => isKept(b) - isKept(a))) {
    let spelling = spell(name);
    for (let n = 2; taken.has(keyOf(spelling)); n++) spelling = `${spell(name)}_${n}`;
    taken.add(keyOf(spelling));
    given.set(name, spelling);
  }
  return (name) => given.get(name) ?? spell(name);
}

export const nameNets = (names: readonly string[]): ((name: string) => string) =>
  rename(names, netName, (spelling) => spelling);

/** To KiCad, R01 is R1. */
export const nameParts = (refs: readonly string[]): ((ref: string) => string) =>
  rename(refs, reference, (spelling) => spelling.toLowerCase().replace(/(?<!\d)0+(?=\d+$)/, ''));
