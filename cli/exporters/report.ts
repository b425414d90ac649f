import { runReport } from '../../lib/analysis/report';
import { writeReport } from '../../lib/formats/report';
import type { Input } from '../input';
import { withPool } from '../pool';
import { printError, showProgress } from '../print';
import { openProject, prepareOrFail, requestOf } from '../project';
import type { ReportOptions } from './report-options';

export async function exportReport(input: Input, options: ReportOptions): Promise<string> {
  const schematic = openProject(input);
  prepareOrFail(schematic, options);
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
    if (typeof result === 'string') printError(`warning: The report has no ${name}. ${result}`);
  return writeReport(schematic, results, request);
}
