import { isProtection, nameOfEvent } from '../../analysis/events';
import type { SweepReport } from '../../analysis/sweep';
import { statisticsOf } from '../../analysis/tolerance/statistics';
import type { Table } from '../bom/table';
import { percent } from './cells';

export const measuredIn = ({ points }: SweepReport): string[] =>
  Object.keys(points[0]?.measurements ?? {});

export function sweepTable(report: SweepReport): Table {
  const axes = report.axes.map(({ name }) => name);
  const names = measuredIn(report);
  return {
    headings: [...axes, ...names, 'Verdict', 'Protections', 'Error'],
    rows: report.points.map(({ set, measurements, verdict, events, error }) => [
      ...axes.map((name) => set[name]),
      ...names.map((name) => measurements[name] ?? ''),
      verdict ?? '',
      [...new Set(events.filter(isProtection).map(nameOfEvent))].join(', '),
      error ?? '',
    ]),
  };
}

/** How far each measurement moves over the whole sweep: for a rail, its regulation. */
export const regulationTable = (report: SweepReport): Table => ({
  headings: ['Measurement', 'Min', 'Max', 'Span over mean'],
  rows: measuredIn(report).map((name) => {
    const { min, max, mean } = statisticsOf(
      report.points.flatMap(({ measurements }) => measurements[name] ?? []),
    );
    const span = mean ? percent((Number(max) - Number(min)) / Math.abs(mean)) : '';
    return [name, min ?? '', max ?? '', span];
  }),
});
