import { runReport } from '../../lib/analysis/report';
import { writeReport } from '../../lib/formats/report';
import { drawingOf, prepareOrFail, type Input } from '../shared/input';
import { requestOf } from '../shared/options';
import { withPool } from '../shared/pool';
import { printError, showProgress } from '../shared/print';
import type { ReportOptions } from './report-options';

export async function exportReport(input: Input, options: ReportOptions): Promise<string> {
  const schematic = drawingOf(input);
  prepareOrFail(input, options);
  const request = requestOf(options);
  const results = await withPool('Report', options, (runner) =>
    runReport(
      schematic,
      request,
      { ...options, limits: options.limit },
      runner,
      (name, done, total) => showProgress(`Report: ${name}`, done / total),
    ),
  );
  for (const [name, result] of Object.entries(results))
    if (result?.ok === false) printError(`warning: The report has no ${name}. ${result.message}`);
  return writeReport(schematic, results, request);
}
