import Papa from 'papaparse';

/** A file's cells, trimmed. Row `i` is line `i + 1`. */
export type Table = readonly (readonly string[])[];

/** A capture that cannot be read; the message is for the user. */
export class CaptureError extends Error {}

const NUMBER = /^[+-]?(\d[\d.,'’\s]*|[.,]\d+)([eE][+-]?\d+)?\s*[fpnuμmkM]?[sVAW]?$/;
const SAMPLE_LINES = 200;
const MISSING = /^(|-+|–|—|nan|n\/?a|#n\/a|null|none)$/i;
/** What an oscilloscope writes for a sample that is off its screen. */
export const OVER_RANGE = /^[+-]?(∞|inf|infinity)$/i;

export const looksNumeric = (cell = ''): boolean => NUMBER.test(cell) || OVER_RANGE.test(cell);
export const isMissing = (cell = ''): boolean => MISSING.test(cell);
export const isText = (cell = ''): boolean => !looksNumeric(cell) && !isMissing(cell);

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

type Mark = '.' | ',';

/** A cell's decimal mark, if it can be read in only one way. */
function certainMark(cell: string): Mark | undefined {
  const digits = /^[+-]?[\d.,]*/.exec(cell)?.[0] ?? '';
  const [dot, comma] = [digits.lastIndexOf('.'), digits.lastIndexOf(',')];
  if (dot === comma) return undefined;
  const mark = dot > comma ? '.' : ',';
  return !couldBeGrouped(digits, mark) || /\d[eE]/.test(cell) ? mark : undefined;
}

/** A cell with a decimal point and no grouping. Columns pasted together may differ in their marks. */
export function plainNumber(cell: string, usual: Mark): string {
  const mark = cell.includes(usual === '.' ? ',' : '.') ? (certainMark(cell) ?? usual) : usual;
  return cell.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '').replace(',', '.');
}

/** One cell that can be read in only one way settles the decimal mark for those that cannot. */
export function decimalMark(cells: Iterable<readonly [cell: string, line: number]>): Mark {
  let doubtful: readonly [string, number] | undefined;
  for (const [cell, line] of cells) {
    const mark = certainMark(cell);
    if (mark) return mark;
    if (/^[+-]?[\d,]*,/.test(cell)) doubtful ??= [cell, line];
  }
  if (!doubtful) return '.';
  throw new CaptureError(
    `Line ${doubtful[1]}: the comma in "${doubtful[0]}" may mark decimals or thousands. ` +
      'Save the file with decimal points.',
  );
}
