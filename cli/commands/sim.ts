import { operatingPointOf, type Job } from '../../lib/analysis';
import { describeAudit, statsOf, type RunStats } from '../../lib/analysis/audit';
import type { Results } from '../../lib/analysis/results';
import { SolverError, type RunEvent, type Simulation } from '../../lib/solver';
import { formatValue } from '../../lib/units';
import { BAD_INPUT, Failure, NO_SOLUTION } from '../shared/failure';
import { openInput, prepareOrFail } from '../shared/input';
import { collect, fileCommand, readDuration, type FileOptions } from '../shared/options';
import { checkOutputs, writeOutput } from '../shared/output';
import { printDiagnostics, printJson, printLine, printTable } from '../shared/print';
import { requireSimd } from '../shared/simd';
import { solve } from '../shared/solve';

interface SimOptions extends FileOptions {
  readonly json?: boolean;
  readonly csv?: string;
  readonly csvStep?: number;
}

interface Report {
  readonly mode: string;
  readonly measurements: Results['measurements'];
  readonly operatingPoint?: Record<string, number>;
  readonly events: readonly Omit<RunEvent, 'pins'>[];
  /** For a deck that asks for an operating point alone, there is only `solveMs`. */
  readonly stats: { readonly solveMs: number } & Partial<RunStats>;
}

function printReport({ mode, measurements, operatingPoint = {}, events, stats }: Report): void {
  const rows = (values: Results['measurements']): string[][] =>
    Object.entries(values).map(([name, value]) => [
      name,
      value === null ? 'not taken' : formatValue(value, '', 6),
    ]);
  printTable(['Operating point', 'Value'], rows(operatingPoint));
  printTable(['Measurement', 'Value'], rows(measurements));
  printTable(
    ['Time', 'Part', 'Event', 'Cause'],
    events.map(({ time, part, kind, message }) => [formatValue(time, 's', 5), part, kind, message]),
  );
  printLine(`Solved in ${formatValue(stats.solveMs / 1000, 's')}, in ${mode} mode.`);
}

/** Checks all that it can before the run, and gives what writes the file after it. */
async function csvWriter(
  job: Job | undefined,
  path: string,
  step?: number,
): Promise<(run: Simulation) => Promise<void>> {
  if (!job)
    throw new Failure(
      BAD_INPUT,
      '--csv needs a run through time. Add .tran to the deck, or give --stop.',
    );
  const { rowTimes, waveformCsv } = await import('../shared/waveform-csv');
  const times = rowTimes(job, step);
  return (simulation) => writeOutput(path, waveformCsv(job, simulation, times));
}

async function sim(path: string, options: SimOptions): Promise<void> {
  const input = openInput(path);
  if (options.csv === '-' && options.json)
    throw new Failure(BAD_INPUT, '--csv - and --json cannot share standard output.');
  let solveMs = 0;
  const timed = <T>(work: () => T): T => {
    const start = performance.now();
    const result = work();
    solveMs += performance.now() - start;
    return result;
  };
  const { job, deck } = timed(() => prepareOrFail(input, options));
  // Only now is it known which files a deck includes.
  checkOutputs(options.csv === '-' ? ['-'] : ['-', options.csv]);
  requireSimd();
  const writeCsv =
    options.csv === undefined ? undefined : await csvWriter(job, options.csv, options.csvStep);
  const operatingPoint = deck?.operatingPoint && timed(() => operatingPointOf(deck));
  const results = job && timed(() => solve(job));
  printDiagnostics(results?.warnings ?? []);
  if (results) await writeCsv?.(results.simulation);
  const report: Report = {
    mode: job?.options.mode ?? 'switching',
    measurements: results?.measurements ?? {},
    operatingPoint,
    events:
      results?.simulation.events.map(({ time, part, kind, channel, message }) => ({
        time,
        part,
        kind,
        channel,
        message,
      })) ?? [],
    stats: { solveMs, ...(results && statsOf(results.audit)) },
  };
  if (options.json) return printJson(report);
  if (options.csv === '-') return;
  printReport(report);
  if (results) printLine(describeAudit(results.audit));
}

export const command = fileCommand('sim', 'run a project or a SPICE deck')
  .option('--json', 'print the results as JSON')
  .option('--csv <file>', 'write the probed signals; "-" is standard output')
  .option(
    '--csv-step <time>',
    'the time between its rows (default: 1/5000 of the run)',
    readDuration,
  )
  .option('--probe <signal>', "a signal for --csv, in place of the file's own", collect)
  .action((path: string, options: SimOptions) =>
    sim(path, options).catch((error: unknown) => {
      throw error instanceof SolverError ? new Failure(NO_SOLUTION, error.message) : error;
    }),
  );
