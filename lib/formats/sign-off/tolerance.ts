import type { MeasurementSpread, Sample, ToleranceReport } from '../../analysis/tolerance';
import { formatShare } from '../../units';
import type { Table } from '../table';

/** "R1 62 %, U1.reference 30 %": shares of the variance. */
export const describeContributors = ({ contributors }: MeasurementSpread): string =>
  contributors
    .map(({ parameter, share }) => `${parameter} ${Math.round(100 * share)} %`)
    .join(', ');

export const spreadTable = ({ measurements }: ToleranceReport): Table => ({
  headings: ['Measurement', 'Typical', 'Mean', 'Sigma', 'Min', 'Max', 'Yield', 'Matters most'],
  rows: Object.entries(measurements).map(([name, spread]) => [
    name,
    ...[spread.nominal, spread.mean, spread.sigma, spread.min, spread.max].map(
      (value) => value ?? '',
    ),
    spread.yield === undefined ? '' : formatShare(spread.yield),
    describeContributors(spread),
  ]),
});

export function sampleTable(samples: readonly Sample[]): Table {
  const names = Object.keys(samples[0]?.measurements ?? {});
  return {
    headings: ['Run', 'Result', ...names, 'False trips', 'Error'],
    rows: samples.map(({ label, passed, measurements, trips, error, doubt }) => [
      label,
      error !== undefined ? 'not solved' : passed ? 'pass' : 'fail',
      ...names.map((name) => measurements[name] ?? ''),
      trips.join(', '),
      error ?? doubt ?? '',
    ]),
  };
}

/** Every run and corner, with the settings that repeat it. */
export function toleranceTable({ samples, corners }: ToleranceReport): Table {
  const all = [...samples, ...corners];
  const { headings, rows } = sampleTable(all);
  return {
    headings: [...headings, 'Settings'],
    rows: rows.map((row, k) => [...row, all[k].settings.join(' ')]),
  };
}

export function toleranceSummary({ samples, falseTrips, ...report }: ToleranceReport): string {
  const trips = falseTrips.map(({ protection, runs }) => `${protection} in ${runs}`).join(', ');
  const runs = `${samples.length} runs (seed ${report.seed}, ${report.distribution})`;
  const unsure = samples.filter(({ error, doubt }) => (error ?? doubt) !== undefined).length;
  return [
    Object.values(report.measurements).some(({ limit }) => limit)
      ? `Yield ${formatShare(report.yield)} of ${runs}.`
      : `${runs}. No limits were set, so there is no yield.`,
    ...(unsure > 0 ? [`${unsure} not solved or in doubt.`] : []),
    trips ? `False trips: ${trips}.` : 'No false trips.',
  ].join(' ');
}
