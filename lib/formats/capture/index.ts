import { parseValue } from '../../units';
import { namesIndex, namesTime, readHeadings, type Heading } from './heading';
import { CaptureError, decimalMark, looksNumeric, readTable, type Table } from './table';

export interface Channel {
  readonly name: string;
  /** Empty if the file does not say. */
  readonly unit: string;
  /** Seconds, rising. */
  readonly times: Float64Array;
  readonly values: Float64Array;
}

export type Capture = { ok: true; channels: Channel[] } | { ok: false; message: string };

interface Column extends Heading {
  readonly values: Float64Array;
}

const MISSING = /^(|-+|–|—|nan|n\/?a|#n\/a|null|none|[+-]?inf(inity)?)$/i;
/** A comment or a total, but not a spreadsheet error such as #REF!. */
const SUMMARY = /^(#(?![A-Z/0]+[!?])|total|sum|average|mean|min|max)/i;

/** The columns that hold numbers all the way down, unlike the settings that some scopes put beside them. */
function dataColumns(table: Table): number[] {
  const counts: number[] = [];
  for (const row of table.filter((cells) => cells.some(looksNumeric)).slice(-400)) {
    row.forEach((cell, column) => (counts[column] = (counts[column] ?? 0) + +looksNumeric(cell)));
  }
  const most = Math.max(1, ...counts);
  return counts.flatMap((count, column) => (count > most / 2 ? [column] : []));
}

/** The indices of the rows of samples. Titles, settings, blank rows and footers are left out. */
function dataRows(table: Table, columns: readonly number[]): number[] {
  const isGap = (cell = ''): boolean => MISSING.test(cell);
  const strays = (row: readonly string[]): number[] =>
    columns.filter((column) => !looksNumeric(row[column]) && !isGap(row[column]));
  const isData = (row: readonly string[]): boolean =>
    strays(row).length === 0 &&
    !SUMMARY.test(row[0]) &&
    columns.filter((column) => looksNumeric(row[column])).length >= Math.min(2, columns.length);
  const rows = table.flatMap((row, index) => (isData(row) ? [index] : []));
  // A damaged first sample must not pass for the heading: that would lose the columns' units.
  const isDamagedSample = (row: readonly string[] = []): boolean =>
    columns.some((column) => looksNumeric(row[column]) && /[.,]/.test(row[column]));
  const hasHeading = (row: readonly string[] = []): boolean =>
    columns.every((column) => row[column] && !looksNumeric(row[column]));
  const top =
    rows[0] - Number(isDamagedSample(table[rows[0] - 1]) && hasHeading(table[rows[0] - 2]));
  for (let index = top; index < rows[rows.length - 1]; index++) {
    const row = table[index];
    const [stray] = strays(row);
    const repeatsHeading = row.join() === table[top - 1]?.join();
    if (stray === undefined || repeatsHeading || SUMMARY.test(row[0])) continue;
    throw new CaptureError(`Line ${index + 1}: "${row[stray]}" is not a number.`);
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
  const grouping = mark === '.' ? /[,'’\s]/g : /[.'’\s]/g;
  const above = table
    .slice(0, rows[0])
    .filter((row) =>
      columns.some((column) => !MISSING.test(row[column] ?? '') && !looksNumeric(row[column])),
    );
  const [nearest = [], next = []] = above.reverse();
  const cellsOf = (row: readonly string[]): string[] => columns.map((column) => row[column] ?? '');
  return readHeadings(cellsOf(nearest), cellsOf(next)).map((heading, index) => {
    const column = columns[index];
    const values = Float64Array.from(rows, (row) => {
      const cell = table[row][column] ?? '';
      if (MISSING.test(cell)) return NaN;
      const plain = cell.replace(grouping, '').replace(',', '.');
      if (Number.isFinite(Number(plain))) return Number(plain) * heading.scale;
      const unit = /[sVAW]$/.exec(plain)?.[0];
      const parsed = parseValue(plain, unit);
      if (parsed.ok) return parsed.value * (unit ? 1 : heading.scale);
      throw new CaptureError(`Line ${row + 1}: "${cell}" is not a number.`);
    });
    return { ...heading, values };
  });
}

/** Rigol writes no times, but the first one and the step, above the samples. */
function timeBase(top: Table): { start: number; step: number } | undefined {
  const text = top.flat().join('\n');
  const at = top.findIndex((row) => row.some((cell) => /^increment$/i.test(cell)));
  const under = (name: string): string | undefined =>
    top[at + 1]?.[top[at]?.findIndex((cell) => cell.toLowerCase() === name)];
  const [start, step] = [
    under('start') ?? /\bt0\s*=\s*(\S+)/i.exec(text)?.[1],
    under('increment') ?? /\btInc\s*=\s*(\S+)/i.exec(text)?.[1],
  ].map((cell) => parseFloat(cell?.replace(',', '.') ?? ''));
  return Number.isFinite(start) && step > 0 ? { start, step } : undefined;
}

const counts = ({ values }: Column): boolean =>
  values.every((value, index) => value === values[0] + index);

function findTimes(columns: Column[], top: Table): { times: Float64Array; others: Column[] } {
  const base = timeBase(top);
  if (base) {
    const index = columns.length > 1 ? columns.find(counts) : undefined;
    const times = columns[0].values.map(
      (_, row) => base.start + (index?.values[row] ?? row) * base.step,
    );
    return { times, others: columns.filter((column) => column !== index) };
  }
  const data = columns.filter(
    (column) => !((namesIndex(column) || !column.name) && counts(column)),
  );
  const rises = ({ values }: Column): boolean => !values.some((value, i) => value < values[i - 1]);
  const time =
    data.find(namesTime) ?? data.slice(0, 1).find((first) => !first.unit && rises(first));
  if (!time) {
    throw new CaptureError('No column holds the time. Head one of them "Time (s)" or "Time (ms)".');
  }
  return {
    times: time.values,
    others: data.filter((column) => column !== time && !namesTime(column)),
  };
}

function readChannels(text: string): Channel[] {
  const table = readTable(text);
  const columns = dataColumns(table);
  const rows = dataRows(table, columns);
  if (columns.length === 0 || rows.length < 2) {
    throw new CaptureError('The file holds no rows of numbers. Save the waveform as CSV.');
  }
  const { times, others } = findTimes(readColumns(table, columns, rows), table.slice(0, rows[0]));
  if (others.length === 0) throw new CaptureError('The file holds times, but no values.');
  const order = [...times.keys()].filter((i) => !Number.isNaN(times[i]));
  order.sort((a, b) => times[a] - times[b]);
  if (times[order[0]] === times[order[order.length - 1]]) {
    throw new CaptureError('All the times are the same. Save them with more digits.');
  }
  return others.map(({ name, unit, values }, index) => {
    const kept = order.filter((i) => !Number.isNaN(values[i]));
    return {
      name: /^\d*$/.test(name) ? `CH${name || index + 1}` : name,
      unit,
      times: Float64Array.from(kept, (i) => times[i]),
      values: Float64Array.from(kept, (i) => values[i]),
    };
  });
}

/** Reads waveforms from CSV, as oscilloscopes and spreadsheets save it. */
export function readCapture(text: string): Capture {
  try {
    return { ok: true, channels: readChannels(text) };
  } catch (error) {
    if (error instanceof CaptureError) return { ok: false, message: error.message };
    throw error;
  }
}
