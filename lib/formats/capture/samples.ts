// Finds the samples among a file's titles, settings and totals, and reads them as numbers.
import { parseValue } from '../../units';
import { readHeadings, type Heading } from './heading';
import {
  CaptureError,
  decimalMark,
  isMissing,
  isText,
  looksNumeric,
  OVER_RANGE,
  plainNumber,
  type Table,
} from './table';

export interface Column extends Heading {
  /** Its place in the file, from 0. */
  readonly index: number;
  /** NaN for an empty cell, and Infinity for a sample that is over the range. */
  readonly values: Float64Array;
}

export interface Samples {
  /** The index in the table of each row of samples. */
  readonly rows: readonly number[];
  readonly columns: readonly Column[];
}

/** A comment or a total, but not a spreadsheet error such as #REF!. */
const SUMMARY = /^(#(?![A-Z/0]+[!?])|total|sum|average|mean|min|max)/i;
/** SCPI instruments write 9.9E+37 for infinity, and 9.91E+37 for no number. */
const SCPI_INFINITY = 9.8e37;

/** The columns that hold numbers all the way down, unlike the settings that some scopes put beside them. */
function fullColumns(table: Table): number[] {
  const last = table.filter((cells) => cells.some(looksNumeric)).slice(-400);
  // The settings, which start with their names, can outnumber the samples of a short record.
  const unnamed = last.filter(([first]) => !isText(first));
  const counts: number[] = [];
  for (const row of unnamed.length > 1 ? unnamed : last) {
    row.forEach((cell, column) => (counts[column] = (counts[column] ?? 0) + +looksNumeric(cell)));
  }
  const most = Math.max(1, ...counts);
  return counts.flatMap((count, column) => (count > most / 2 ? [column] : []));
}

const isSample = (row: readonly string[], columns: readonly number[]): boolean =>
  !columns.some((column) => isText(row[column])) &&
  !SUMMARY.test(row[0]) &&
  columns.filter((column) => looksNumeric(row[column])).length >= Math.min(2, columns.length);

/** The full columns, and those of channels that end early or have few samples. */
function dataColumns(table: Table): number[] {
  const full = fullColumns(table);
  const first = table.findIndex((row) => isSample(row, full));
  const rows = table.filter((row) => isSample(row, full));
  const headings = table.slice(0, first).findLast((row) => full.some((at) => isText(row[at])));
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return [...Array(width).keys()].filter((column) => {
    if (full.includes(column)) return true;
    const numbers = rows.filter((row) => looksNumeric(row[column]));
    // A number that follows a name, under no heading, is a setting.
    const isSetting =
      !(headings && isText(headings[column]) && !isText(rows[0][column - 1])) &&
      numbers.some((row) => isText(row[column - 1]));
    const texts = rows.filter((row) => isText(row[column]));
    return !isSetting && numbers.length > Math.max(1, texts.length);
  });
}

/** The indices of the rows of samples. Titles, settings, blank rows and footers are left out. */
function dataRows(table: Table, columns: readonly number[]): number[] {
  const rows = table.flatMap((row, index) => (isSample(row, columns) ? [index] : []));
  // A damaged first sample must not pass for the heading: that would lose the columns' units.
  const isDamagedSample = (row: readonly string[] = []): boolean =>
    columns.some((column) => looksNumeric(row[column]) && /[.,]/.test(row[column]));
  const hasHeading = (row: readonly string[] = []): boolean =>
    columns.every((column, k) => isText(row[column]) || (k === 0 && row[column] === ''));
  const top =
    rows[0] - Number(isDamagedSample(table[rows[0] - 1]) && hasHeading(table[rows[0] - 2]));
  const preamble = new Set(table.slice(0, top).map((row) => row.join()));
  const repeatsPreamble = (row: readonly string[]): boolean =>
    row.some(isText) && preamble.has(row.join());
  for (let index = top; index < rows[rows.length - 1]; index++) {
    const row = table[index];
    const stray = columns.find((column) => isText(row[column]));
    if (stray === undefined || repeatsPreamble(row) || SUMMARY.test(row[0])) continue;
    const [before, after] = [rows.findLast((at) => at < index), rows.find((at) => at > index)];
    throw new CaptureError(
      table.slice(before ?? index, after).some(repeatsPreamble)
        ? `Line ${index + 1}: another acquisition starts here, with other settings. Save each in a file of its own.`
        : `Line ${index + 1}: "${row[stray]}" is not a number.`,
    );
  }
  return rows;
}

function readColumns(table: Table, columns: readonly number[], rows: readonly number[]): Column[] {
  const mark = decimalMark(
    (function* cells() {
      for (const row of rows) {
        for (const column of columns) yield [table[row][column] ?? '', row + 1] as const;
      }
    })(),
  );
  const above = table
    .slice(0, rows[0])
    .map((row) => columns.map((column) => row[column] ?? ''))
    .filter((cells) => cells.some(isText));
  return readHeadings(above.reverse(), columns.length).map((heading, place) => {
    const index = columns[place];
    const values = Float64Array.from(rows, (row) => {
      const cell = table[row][index] ?? '';
      if (isMissing(cell)) return NaN;
      const plain = plainNumber(cell, mark);
      if (OVER_RANGE.test(cell) || Math.abs(Number(plain)) > SCPI_INFINITY) return Infinity;
      if (Number.isFinite(Number(plain))) return Number(plain) * heading.scale;
      const unit = /[sVAW]$/.exec(plain)?.[0];
      const parsed = parseValue(plain, unit);
      if (parsed.ok) return parsed.value * (unit ? 1 : heading.scale);
      throw new CaptureError(`Line ${row + 1}: "${cell}" is not a number.`);
    });
    return { ...heading, index, values };
  });
}

export function readSamples(table: Table): Samples {
  const columns = dataColumns(table);
  const rows = dataRows(table, columns);
  if (columns.length === 0 || rows.length < 2) {
    throw new CaptureError('The file holds no rows of numbers. Save the waveform as CSV.');
  }
  return { rows, columns: readColumns(table, columns, rows) };
}
