import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatValue, parseValue } from '../../units';

export interface Figure {
  /** With its test conditions. */
  readonly name: string;
  readonly unit: string;
  /** The typical value, or the limits where the datasheet has no typical value. */
  readonly datasheet: number | { readonly min?: number; readonly max?: number };
  /** How far from a typical value the result may be, as a share of it. Default: 1%. */
  readonly within?: number;
  /** Finds the figure at the pins. */
  measure(): number;
}

const START = '<!-- figures: written by the tests when UPDATE_DOCS=1 -->';
const END = '<!-- end of figures -->';
const HEADER = ['| Figure | Datasheet | Simulated |', '| --- | --- | --- |'];
/** Wider than the rounding to three digits, so that a last digit cannot flip the page to and fro. */
const STILL_TRUE = 0.006;

function stated({ datasheet, unit }: Figure): string {
  if (typeof datasheet === 'number') return formatValue(datasheet, unit, 4);
  const [low, high] = [datasheet.min, datasheet.max].map((limit) =>
    limit === undefined ? undefined : formatValue(limit, unit, 4),
  );
  return low && high ? `${low} to ${high}` : low ? `≥ ${low}` : `≤ ${high}`;
}

function check({ datasheet, within = 0.01 }: Figure, value: number) {
  const { min = -Infinity, max = Infinity } =
    typeof datasheet === 'number'
      ? {
          min: datasheet - Math.abs(datasheet) * within,
          max: datasheet + Math.abs(datasheet) * within,
        }
      : datasheet;
  expect(value).toBeGreaterThanOrEqual(min);
  expect(value).toBeLessThanOrEqual(max);
}

function rowOf(figure: Figure, value: number, oldRows: readonly string[]): string {
  const start = `| ${figure.name} | ${stated(figure)} | `;
  const old = oldRows.find((row) => row.startsWith(start));
  const read = parseValue(old?.slice(start.length, -2) ?? '', figure.unit);
  const holds = read.ok && Math.abs(read.value - value) <= STILL_TRUE * Math.abs(value);
  return old && holds ? old : `${start}${formatValue(value, figure.unit)} |`;
}

/**
 * Declares a test for each figure, and one that the table in a page of docs/ says the same. The
 * page holds the two comments above, and `UPDATE_DOCS=1 npx vitest run FILE` fills them in.
 */
export function testFigures(page: string, figures: readonly Figure[]): void {
  const results = new Map<Figure, number>();
  const valueOf = (figure: Figure) =>
    results.get(figure) ?? results.set(figure, figure.measure()).get(figure)!;

  for (const figure of figures) test(figure.name, () => check(figure, valueOf(figure)));

  test(`docs/${page} has these figures (UPDATE_DOCS=1 writes them)`, () => {
    const file = new URL(`../../../docs/${page}`, import.meta.url);
    const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    const [from, to] = [text.indexOf(START), text.indexOf(END)];
    expect(from >= 0 && to > from, `The page needs the lines ${START} and ${END}`).toBe(true);
    const oldRows = text.slice(from, to).split('\n');
    const rows = figures.map((figure) => rowOf(figure, valueOf(figure), oldRows));
    const wanted = [text.slice(0, from) + START, '', ...HEADER, ...rows, '', text.slice(to)];
    if (process.env.UPDATE_DOCS) writeFileSync(file, wanted.join('\n'));
    else expect(text).toBe(wanted.join('\n'));
  });
}
