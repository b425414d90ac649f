// Finds the times of each channel, and the acquisitions that they fall into.
import { namesIndex, namesTime, namesTimeAxis, unknownUnit } from './heading';
import type { Column } from './samples';
import { isSpectrum, timeBase } from './settings';
import { CaptureError, type Table } from './table';

export interface TimedColumn {
  readonly column: Column;
  readonly times: Float64Array;
}

const counts = ({ values }: Column): boolean =>
  values.every((value, index) => value === values[0] + index);

const rises = ({ values }: Column): boolean => !values.some((value, i) => value < values[i - 1]);

/** The columns with their times from a start and a step, if the file gives them so. */
function byTimeBase(columns: readonly Column[], top: Table): TimedColumn[] | undefined {
  const base = timeBase(top);
  if (!base) return undefined;
  const { start, step } = base;
  const [first] = columns;
  const isOnTime = (row: number): boolean =>
    Math.abs(first.values[row] - start - row * step) < step / 2;
  const index =
    columns.length > 1 ? columns.find((each) => each.name === 'X' || counts(each)) : undefined;
  if (!index && columns.length > 1 && isOnTime(0) && isOnTime(1)) return undefined;
  const times = first.values.map((_, row) => start + (index?.values[row] ?? row) * step);
  return columns.filter((column) => column !== index).map((column) => ({ column, times }));
}

function timeColumns(columns: readonly Column[]): Column[] {
  const named = columns.find(namesTimeAxis) ?? columns.find(namesTime);
  if (named) {
    // Of two time columns side by side, the second is the same time in another form.
    const isAxis = (column: Column, k: number): boolean =>
      namesTimeAxis(column) && !(k > 0 && namesTimeAxis(columns[k - 1]));
    return columns.filter((column, k) => column === named || isAxis(column, k));
  }
  const canBeTime = (column: Column): boolean =>
    !column.unit && !unknownUnit(column) && !/^freq/i.test(column.name) && rises(column);
  if (!columns[0] || !canBeTime(columns[0])) {
    throw new CaptureError('No column holds the time. Head one of them "Time (s)" or "Time (ms)".');
  }
  // Tektronix puts the channels side by side, each with its settings and its times, under no heading.
  const startsBlock = (column: Column, k: number): boolean =>
    !column.name &&
    columns[k - 1].index < column.index - 1 &&
    columns[k + 1]?.index === column.index + 1;
  return columns.filter((column, k) => k === 0 || (startsBlock(column, k) && canBeTime(column)));
}

/** Each column of values, with the times that belong to it. */
export function findTimes(all: readonly Column[], top: Table): TimedColumn[] {
  if (isSpectrum(top)) throw new CaptureError('The file holds a spectrum. Save the waveform.');
  const based = byTimeBase(all, top);
  if (based) return based;
  const columns = all.filter(
    (column) => !((namesIndex(column) || !(column.name || column.unit)) && counts(column)),
  );
  const axes = timeColumns(columns);
  const unknown = axes.find(unknownUnit);
  if (unknown) {
    throw new CaptureError(
      `"${unknown.name}" is in no unit of time that Backlit knows. Use s, ms, µs, ns, min or h.`,
    );
  }
  const timesFollow = axes[0] !== columns[0] && axes.at(-1) === columns.at(-1);
  const axisOf = ({ index }: Column): Column | undefined =>
    timesFollow
      ? axes.find((axis) => axis.index > index)
      : axes.findLast((axis) => axis.index < index);
  return columns
    .filter((column) => !axes.includes(column) && !namesTime(column))
    .map((column) => ({ column, times: (axisOf(column) ?? axes[0]).values }));
}

/**
 * The samples of each acquisition, as indices in order of time. There are several where the time
 * starts again. `rows` gives the place of each sample in the file.
 */
export function acquisitionsOf(times: Float64Array, rows: readonly number[]): number[][] {
  const timed = [...times.keys()].filter((i) => Number.isFinite(times[i]));
  if (timed.every((i) => times[i] === times[timed[0]])) {
    throw new CaptureError('All the times are the same. Save them with more digits.');
  }
  const runs: number[][] = [];
  timed.forEach((i, k) => {
    if (k === 0 || times[i] < times[timed[k - 1]]) runs.push([]);
    runs[runs.length - 1].push(i);
  });
  const [start, end] = [times[timed[0]], times[runs[0][runs[0].length - 1]]];
  const isAcquisition = (run: readonly number[]): boolean =>
    run.length > (times[run[0]] === start ? 1 : 2) &&
    times[run[0]] <= end &&
    times[run[run.length - 1]] > start;
  if (runs.every(isAcquisition)) return runs;

  // What is left was sorted by another column, or from the last time to the first.
  const order = timed.toSorted((a, b) => times[a] - times[b]);
  const again = order.find((i, k) => times[i] === times[order[k - 1]] && i > order[k - 1] + 1);
  if (again === undefined) return [order];
  throw new CaptureError(
    `Line ${rows[again] + 1}: the time goes back to one that an earlier line has. ` +
      'Save each acquisition in a file of its own.',
  );
}
