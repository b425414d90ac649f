import { quoted, Refusal } from '../../common/refusal';

/** A line's text as words in order and then `key=value` pairs, none of it evaluated yet. */
export interface Fields {
  readonly head: string;
  /** By lower-case key; of two with one key the later wins. */
  readonly named: Map<string, string>;
}

const KEY = /([\p{L}_][\p{L}\p{N}_.#$]*)\s*=(?!=)/uy;

/** Calls `visit` for each character outside braces and quotes, with the open round brackets. */
function scan(text: string, visit: (char: string, index: number, open: number) => void): void {
  let [open, braces, quote] = [0, 0, ''];
  for (let index = 0; index < text.length; index++) {
    const char = text[index];
    if (quote) quote = char === quote ? '' : quote;
    else if (char === "'" || char === '"') quote = char;
    else if (char === '{') braces++;
    else if (char === '}') braces--;
    else if (braces <= 0) {
      visit(char, index, open);
      if (char === '(') open++;
      if (char === ')' && open > 0) open--;
    }
  }
}

function splitAt(text: string, separates: (char: string, open: number) => boolean): string[] {
  const pieces: string[] = [];
  let start = 0;
  scan(text, (char, index, open) => {
    if (!separates(char, open)) return;
    pieces.push(text.slice(start, index));
    start = index + 1;
  });
  pieces.push(text.slice(start));
  return pieces;
}

export function fieldsOf(text: string): Fields {
  const keys: { key: string; start: number; end: number }[] = [];
  scan(text, (_, index, open) => {
    if (open > 0 || (index > 0 && !" ,}')".includes(text[index - 1]))) return;
    KEY.lastIndex = index;
    const key = KEY.exec(text)?.[1].toLowerCase();
    if (key) keys.push({ key, start: index, end: KEY.lastIndex });
  });
  const named = keys.map(({ key, end }, index): [string, string] => {
    const value = text.slice(end, keys.at(index + 1)?.start).trim();
    return [key, value.endsWith(',') ? value.slice(0, -1) : value];
  });
  return { head: text.slice(0, keys.at(0)?.start).trim(), named: new Map(named) };
}

/** Words between spaces, commas and round brackets. Braces and quotes hold a word together. */
export const wordsOf = (text: string): string[] =>
  splitAt(text, (char) => ' ,()'.includes(char)).filter(Boolean);

/** Words between spaces and commas, where round brackets too hold a word together. */
export const termsOf = (text: string): string[] =>
  splitAt(text, (char, open) => open === 0 && ' ,'.includes(char)).filter(Boolean);

/** A model's parameters, without the brackets round them, which need not be closed. */
export const unbracketed = (text: string): string =>
  splitAt(text.replace(/^\s*\(/, ''), (char, open) => char === ')' && open === 0).join(' ');

/** Takes a node from the start. `(a,b)` is two nodes, but `Net-(R1-Pad2)` is one. */
export function takeNode(text: string): [node: string, rest: string] | undefined {
  const found = /^[ ,()]*(?:"([^"]+)"|((?:[^ ,()=]|\([^ ()=]*\))+))/.exec(text);
  if (!found) return undefined;
  const rest = text.slice(found[0].length);
  return rest.trimStart().startsWith('=') ? undefined : [found[1] ?? found[2], rest];
}

/** All the words of a list of nodes. */
export function nodesOf(text: string): string[] {
  const nodes: string[] = [];
  let rest = text;
  for (let taken; (taken = takeNode(rest)); rest = taken[1]) nodes.push(taken[0]);
  expectNothing(wordsOf(rest));
  return nodes;
}

/** `params:` may stand between a subcircuit's nodes and its parameters. */
export const withoutParamsWord = (text: string): string => text.replace(/\bparams?:/gi, ' ');

export function expectNothing(words: readonly string[]): void {
  if (words.length > 0) throw new Refusal(`${quoted(words.join(' '))} is not understood.`);
}
