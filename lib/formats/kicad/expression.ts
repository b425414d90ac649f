import { printable } from '../text';

/** KiCad's S-expressions. A string is a bare word; a user's text goes through `quoted`. */
export type Expression = string | number | readonly Expression[];

export const quoted = (text: string): string => `"${printable(text).replace(/["\\]/g, '\\$&')}"`;

const LINE_WIDTH = 110;

export function print(expression: Expression, indent = ''): string {
  if (typeof expression === 'string') return expression;
  if (typeof expression === 'number') return String(Number(expression.toFixed(4)));
  const inner = `${indent}  `;
  const items = expression.map((item) => print(item, inner));
  const flat = `(${items.join(' ')})`;
  if (flat.length <= LINE_WIDTH && !flat.includes('\n')) return flat;
  // KiCad tells a netlist by a first line that starts with "(export (version".
  const head = Math.max(
    expression.findIndex((item) => typeof item === 'object'),
    2,
  );
  if (items[1].includes('\n')) return `(${items.join(`\n${inner}`)})`;
  return `(${[items.slice(0, head).join(' '), ...items.slice(head)].join(`\n${inner}`)})`;
}

/**
 * The same id for the same key in every export, so that a board keeps its placed footprints when it
 * is updated from a later one. Four rounds of FNV-1a, laid out as a version 4 UUID.
 */
export function uuidOf(key: string): string {
  let hash = 0x811c9dc5;
  const hex = [1, 2, 3, 4]
    .map((round) => {
      for (const letter of `${round}${key}`) {
        hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193);
      }
      hash ^= hash >>> 15;
      return (hash >>> 0).toString(16).padStart(8, '0');
    })
    .join('');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-8$4-');
}
