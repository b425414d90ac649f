import Papa from 'papaparse';

/** A file's cells, trimmed. Row `i` is line `i + 1`. */
export type Table = readonly (readonly string[])[];

/** A capture that cannot be read; the message is for the user. */
export class CaptureError extends Error {}

const NUMBER = /^[+-]?(\d[\d.,'’\s]*|[.,]\d+)([eE][+-]?\d+)?\s*[fpnuμmkM]?[sVAW]?$/;
const SAMPLE_LINES = 200;

export const looksNumeric = (cell: string | undefined): boolean => NUMBER.test(cell ?? '');

/** Spreadsheets may write a negative number as (1.5) or 1.5-. */
const tidy = (cell: string): string => cell.trim().replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2');

const split = (text: string, delimiter: string): string[][] =>
  delimiter === ' '
    ? text.split('\n').map((line) => line.trim().split(/\s+/))
    : Papa.parse<string[]>(text, { delimiter, newline: '\n' }).data.map((row) => row.map(tidy));

/**
 * The comma comes late because it may also be the decimal mark. The end of the file decides,
 * since an oscilloscope's settings at its top can outnumber a short record.
 */
export function readTable(text: string): Table {
  const lines = text
    .normalize('NFKC')
    .replace(/\r\n?/g, '\n')
    .replace(/[“”]/g, '"')
    .replace(/−/g, '-');
  const tail = lines.trimEnd().slice(-50_000).split('\n').slice(-SAMPLE_LINES).join('\n');
  const scores = ['\t', ';', '|', ',', ' '].map((delimiter) => ({
    delimiter,
    rows: split(tail, delimiter).filter((row) => row.length > 1 && row.some(looksNumeric)).length,
  }));
  const most = Math.max(...scores.map(({ rows }) => rows));
  const best = scores.find(({ rows }) => rows > most / 2);
  return split(lines, best?.delimiter ?? ',');
}

const couldBeGrouped = (digits: string, mark: string): boolean =>
  new RegExp(`^[+-]?[1-9]\\d{0,2}(\\${mark}\\d{3})+$`).test(digits);

/** One cell that can be read in only one way settles the decimal mark for the whole file. */
export function decimalMark(cells: Iterable<readonly [cell: string, line: number]>): '.' | ',' {
  let doubtful: readonly [string, number] | undefined;
  for (const [cell, line] of cells) {
    const digits = /^[+-]?[\d.,]*/.exec(cell)?.[0] ?? '';
    const [dot, comma] = [digits.lastIndexOf('.'), digits.lastIndexOf(',')];
    if (dot === comma) continue;
    const mark = dot > comma ? '.' : ',';
    if (!couldBeGrouped(digits, mark) || /\d[eE]/.test(cell)) return mark;
    if (mark === ',') doubtful ??= [cell, line];
  }
  if (!doubtful) return '.';
  throw new CaptureError(
    `Line ${doubtful[1]}: the comma in "${doubtful[0]}" may mark decimals or thousands. ` +
      'Save the file with decimal points.',
  );
}
