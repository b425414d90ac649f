import type { Command } from 'commander';
import type { Progress, Runner } from '../../lib/analysis/batch';
import type { Table } from '../../lib/formats/table';
import { compact, spelt } from '../../lib/formats/sign-off/cells';
import type { Diagnostic } from '../../lib/netlist';
import { BAD_INPUT, Failure } from './failure';
import { checkOutput, writeOutput } from './files';
import { fileCommand, type FileOptions } from './options';
import { withPool, workersOption, type PoolOptions } from './pool';
import { printDiagnostics, printJson, printTable } from './print';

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

/** Runs an analysis on the pool, and gives out its report as the options ask. */
export async function runBatch<Report extends { readonly diagnostics: readonly Diagnostic[] }>(
  path: string,
  options: BatchOptions,
  batch: Batch<Report>,
): Promise<void> {
  const { json, csv, xlsx } = options;
  const toOutput = [json, csv === '-', xlsx === '-'].filter(Boolean).length;
  if (toOutput > 1) throw new Failure(BAD_INPUT, 'Only one format can go to standard output.');
  for (const output of [csv, xlsx]) if (output !== undefined) checkOutput(output, path);

  const report = await withPool(batch.title, options, batch.run);
  const { diagnostics, ...results } = report;
  printDiagnostics(diagnostics);
  if (json) printJson(results);
  if (toOutput === 0) batch.print(report);
  if (csv !== undefined) {
    const { writeCsv } = await import('../../lib/formats/csv');
    writeOutput(csv, writeCsv(batch.table(report)));
  }
  if (xlsx !== undefined) {
    const { writeXlsx } = await import('../../lib/formats/bom/xlsx');
    writeOutput(xlsx, await writeXlsx(batch.title, batch.table(report)));
  }
}
