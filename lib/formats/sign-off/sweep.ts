import { isProtection, nameOfEvent } from '../../analysis/events';
import type { SweepReport } from '../../analysis/sweep';
import { statisticsOf, type Statistics } from '../../analysis/tolerance/statistics';
import { formatShare } from '../../units';
import type { Table } from '../table';

export const measuredIn = ({ points }: SweepReport): string[] =>
  Object.keys(points[0]?.measurements ?? {});

export function sweepTable(report: SweepReport): Table {
  const axes = report.axes.map(({ name }) => name);
  const names = measuredIn(report);
  return {
    headings: [...axes, ...names, 'Verdict', 'Protections', 'Error'],
    rows: report.points.map(({ set, measurements, verdict, events, error, doubt }) => [
      ...axes.map((name) => set[name]),
      ...names.map((name) => measurements[name] ?? ''),
      verdict ?? '',
      [...new Set(events.filter(isProtection).map(nameOfEvent))].join(', '),
      error ?? doubt ?? '',
    ]),
  };
}

const statisticsIn = ({ points }: SweepReport, name: string): Statistics =>
  statisticsOf(points.flatMap(({ measurements }) => measurements[name] ?? []));

/** How far a measurement moves over the whole sweep: for a rail, its regulation. */
export function spanOverMean(report: SweepReport, name: string): number | undefined {
  const { min, max, mean, sigma } = statisticsIn(report, name);
  if (!mean) return undefined;
  return sigma === 0 ? 0 : (Number(max) - Number(min)) / Math.abs(mean);
}

export const regulationTable = (report: SweepReport): Table => ({
  headings: ['Measurement', 'Min', 'Max', 'Span over mean'],
  rows: measuredIn(report).map((name) => {
    const { min, max } = statisticsIn(report, name);
    const span = spanOverMean(report, name);
    return [name, min ?? '', max ?? '', span === undefined ? '' : formatShare(span)];
  }),
});
