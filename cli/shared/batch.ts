import type { Command } from 'commander';
import type { Progress, Runner } from '../../lib/analysis/batch';
import type { Table } from '../../lib/formats/table';
import { compact, spelt } from '../../lib/formats/sign-off/cells';
import type { Diagnostic } from '../../lib/netlist';
import { Cancelled } from '../../lib/worker/pool/pool';
import { BAD_INPUT, Failure } from './failure';
import { holdingSignals } from './interrupt';
import { fileCommand, type FileOptions } from './options';
import { checkOutputs, writeOutput } from './output';
import { ReportSoFar } from './partial';
import { withPool, workersOption, type PoolOptions } from './pool';
import { printDiagnostics, printError, printJson, printLine, printTable } from './print';

export interface BatchOptions extends FileOptions, PoolOptions {
  readonly json?: boolean;
  readonly csv?: string;
  readonly xlsx?: string;
}

interface Batch<Report> {
  /** Of the progress line and of the spreadsheet's sheet. */
  readonly title: string;
  run(runner: Runner, progress: Progress<Report>): Promise<Report>;
  /** For the spreadsheets. */
  table(report: Report): Table;
  print(report: Report): void;
}

export const batchCommand = (name: string, description: string): Command =>
  fileCommand(name, description)
    .option('--json', 'print the results as JSON')
    .option('--csv <file>', 'write a row for each run; "-" is standard output')
    .option('--xlsx <file>', 'write the same as a workbook')
    .addOption(workersOption());

export function showTable(table: Table): void {
  const { headings, rows } = compact(spelt(table));
  printTable(
    headings,
    rows.map((row) => row.map(String)),
  );
}

interface WithDiagnostics {
  readonly diagnostics: readonly Diagnostic[];
}

const PARTIAL = 'partial: the batch was interrupted';

/** Every row bears the mark, so that it is still there when rows are sorted or merged. */
const markedPartial = ({ headings, rows }: Table): Table => ({
  headings: [...headings, 'Partial'],
  rows: rows.map((row) => [...row, PARTIAL]),
});

async function giveOut<Report extends WithDiagnostics>(
  report: Report,
  batch: Batch<Report>,
  { json, csv, xlsx }: BatchOptions,
  isPartial: boolean,
): Promise<void> {
  const { diagnostics, ...results } = report;
  printDiagnostics(diagnostics);
  if (json) printJson({ ...(isPartial && { partial: true }), ...results });
  else if (csv !== '-' && xlsx !== '-') {
    batch.print(report);
    if (isPartial) printLine(`These results are ${PARTIAL}.`);
  }
  const table = (): Table => (isPartial ? markedPartial(batch.table(report)) : batch.table(report));
  if (csv !== undefined) {
    const { writeCsv } = await import('../../lib/formats/csv');
    await writeOutput(csv, writeCsv(table()));
  }
  if (xlsx !== undefined) {
    const { writeXlsx } = await import('../../lib/formats/bom/xlsx');
    await writeOutput(xlsx, await writeXlsx(batch.title, table()));
  }
}

/** Runs an analysis on the pool, and gives out its report, or what an interruption leaves of it. */
export async function runBatch<Report extends WithDiagnostics>(
  options: BatchOptions,
  batch: Batch<Report>,
): Promise<void> {
  const { json, csv, xlsx } = options;
  const toOutput = [json, csv === '-', xlsx === '-'].filter(Boolean).length;
  if (toOutput > 1) throw new Failure(BAD_INPUT, 'Only one format can go to standard output.');
  checkOutputs(['-', ...[csv, xlsx].filter((path) => path !== '-')]);

  const soFar = new ReportSoFar<Report>();
  const stop = new AbortController();
  const running = withPool(
    batch.title,
    options,
    (runner, show) =>
      batch.run(soFar.follow(runner), (...state) => {
        soFar.progress(...state);
        if (!stop.signal.aborted) show(...state);
      }),
    stop.signal,
  );
  async function finish(): Promise<void> {
    try {
      await giveOut(await running, batch, options, false);
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      const report = soFar.take();
      if (!report || batch.table(report).rows.length === 0) {
        return printError('warning: Interrupted before there was a row. Nothing is written.');
      }
      printError('warning: Interrupted. The results are partial.');
      await giveOut(report, batch, options, true);
    }
  }
  await holdingSignals(finish, () => stop.abort());
}
