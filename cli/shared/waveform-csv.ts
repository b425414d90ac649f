import type { Job } from '../../lib/analysis';
import { writeCsv } from '../../lib/formats/csv';
import type { Simulation } from '../../lib/solver';
import { BAD_INPUT, Failure } from './failure';

const DEFAULT_STEPS = 5000;
const MOST_CELLS = 10e6;

/** The times of the rows: from 0 in even steps, and then the end. */
export function rowTimes(
  { options: { stop }, probes }: Job,
  step = stop / DEFAULT_STEPS,
): Float64Array {
  if (probes.length === 0)
    throw new Failure(
      BAD_INPUT,
      'There is nothing to write to the CSV file. Name a signal with --probe.',
    );
  const rows = Math.ceil(stop / step - 1e-6) + 1;
  if (rows * probes.length > MOST_CELLS) {
    throw new Failure(
      BAD_INPUT,
      `The CSV file would hold more than ${MOST_CELLS / 1e6} million values. Give a longer --csv-step, or fewer signals with --probe.`,
    );
  }
  return Float64Array.from({ length: rows }, (_, row) => Math.min(row * step, stop));
}

/** The probed signals as they are at those times. */
export function waveformCsv(
  { options: { probes: signals = [] }, probes }: Job,
  simulation: Simulation,
  times: Float64Array,
): string {
  const columns = simulation.samples(times, signals);
  const rows = Array.from(times, (time, row) =>
    [time.toPrecision(12), ...columns.map((column) => column[row].toPrecision(9))].map(Number),
  );
  return writeCsv({ headings: ['time', ...probes], rows }, 'script');
}
