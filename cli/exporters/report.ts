import { tryFaults } from '../../lib/analysis/faults';
import { loopProbesOf, runLoop, type LoopReport } from '../../lib/analysis/loop/run';
import { Refused } from '../../lib/analysis/refusal';
import { reviewProject } from '../../lib/analysis/review';
import { runTolerance } from '../../lib/analysis/tolerance';
import { runWaveforms } from '../../lib/analysis/waveforms';
import { writeReport } from '../../lib/formats/report';
import { BAD_ARGUMENT } from '../../lib/netlist';
import type { Input } from '../input';
import { withPool } from '../pool';
import { printDiagnostics, printError } from '../print';
import { failureOf, openProject, prepareOrFail, requestOf } from '../project';
import type { Analysis, ReportOptions } from './report-options';

export async function exportReport(input: Input, options: ReportOptions): Promise<string> {
  const schematic = openProject(input);
  const { job } = prepareOrFail(schematic, options);
  const request = requestOf(options);
  const { skip = [], only, runs, seed, limit: limits, points } = options;

  /** One that has no solution is reported as such, and stops no other. */
  async function unlessSkipped<Result>(
    name: Analysis,
    run: Parameters<typeof withPool<Result>>[2],
  ): Promise<Result | string | undefined> {
    if (skip.includes(name)) return undefined;
    try {
      return await withPool(`Report: ${name}`, options, run);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      if (error.diagnostics.some(({ code }) => code === BAD_ARGUMENT)) {
        printDiagnostics(error.diagnostics);
        throw failureOf(error.diagnostics);
      }
      printError(`warning: The report has no ${name}. ${error.message}`);
      return error.message;
    }
  }

  // Faults and tolerances come first, so that a wrong option of theirs is told of early.
  const faults = await unlessSkipped('faults', (...pool) =>
    tryFaults(schematic, { ...request, only }, ...pool),
  );
  const tolerance = await unlessSkipped('tolerance', async (...pool) =>
    job.measures.length > 0
      ? runTolerance(schematic, { ...request, runs, seed, limits }, ...pool)
      : 'The project has no measurement to follow.',
  );
  const waveforms = await unlessSkipped('waveforms', (runner) =>
    runWaveforms(schematic, request, runner),
  );
  const review = await unlessSkipped('review', (...pool) =>
    reviewProject(schematic, request, ...pool),
  );
  const loop = await unlessSkipped('loop', async (...pool) => {
    const reports: LoopReport[] = [];
    for (const { ref } of loopProbesOf(schematic, request))
      reports.push(await runLoop({ schematic }, { ...request, at: ref, points }, ...pool));
    return reports.length > 0 ? reports : undefined;
  });
  return writeReport(schematic, { waveforms, review, faults, tolerance, loop }, request);
}
