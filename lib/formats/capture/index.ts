import { EXTREME } from './heading';
import { readSamples, type Column } from './samples';
import { withSettings } from './settings';
import { CaptureError, readTable } from './table';
import { acquisitionsOf, findTimes } from './times';

export interface Channel {
  /** No two of a file are the same. */
  readonly name: string;
  /** Empty if the file does not say. */
  readonly unit: string;
  /** Seconds, rising. */
  readonly times: Float64Array;
  /** NaN where the signal was over the oscilloscope's range. */
  readonly values: Float64Array;
  /** The extremes about each time, if `values` are the means of slices. */
  readonly envelope?: { readonly min: Float64Array; readonly max: Float64Array };
}

export type Capture = { ok: true; channels: Channel[] } | { ok: false; message: string };

/** Rows enough for the settings that stand beside the first samples. */
const SETTINGS_BESIDE = 30;

function distinctNames(columns: readonly Column[]): string[] {
  const names = columns.map(({ name }, k) => (/^\d*$/.test(name) ? `CH${name || k + 1}` : name));
  return names.map((name, k) =>
    names.indexOf(name) === names.lastIndexOf(name)
      ? name
      : `${name}, column ${columns[k].index + 1}`,
  );
}

function readChannels(text: string): Channel[] {
  const table = readTable(text);
  const { rows, columns } = readSamples(table);
  const top = table.slice(0, rows[0] + SETTINGS_BESIDE);
  const timed = findTimes(columns, top);
  const named = (name: string): Column | undefined => columns.find((each) => each.name === name);
  const extremesOf = (name: string): Column[] =>
    [`${name} min`, `${name} max`].flatMap((each) => named(each) ?? []);
  const isExtreme = ({ name }: Column): boolean => {
    const mean = name.replace(EXTREME, '');
    return mean !== name && named(mean) !== undefined && extremesOf(mean).length === 2;
  };
  const signals = timed.filter(({ column }) => !isExtreme(column));
  const described = withSettings(
    signals.map(({ column }) => column),
    top,
  );
  const names = distinctNames(described);
  const channels = signals.flatMap(({ column, times }, k) => {
    const [min, max] = extremesOf(column.name);
    return acquisitionsOf(times, rows).map((order, segment, all): Channel => {
      const kept = order.filter((i) => !Number.isNaN(column.values[i]));
      const pick = (from: Float64Array): Float64Array =>
        Float64Array.from(kept, (i) => (Number.isFinite(from[i]) ? from[i] : NaN));
      return {
        name: all.length > 1 ? `${names[k]}, segment ${segment + 1}` : names[k],
        unit: described[k].unit,
        times: pick(times),
        values: pick(column.values),
        ...(max && { envelope: { min: pick(min.values), max: pick(max.values) } }),
      };
    });
  });
  const filled = channels.filter(({ times }) => times.length > 0);
  if (filled.length === 0) throw new CaptureError('The file holds times, but no values.');
  return filled;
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
