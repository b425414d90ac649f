import { InvalidArgumentError } from 'commander';
import {
  DEFAULT_RUNS,
  DISTRIBUTIONS,
  MOST_RUNS,
  parseRange,
  runTolerance,
  type Range,
  type ToleranceReport,
  type ToleranceRequest,
} from '../../lib/analysis/tolerance';
import {
  sampleTable,
  spreadTable,
  toleranceSummary,
  toleranceTable,
} from '../../lib/formats/sign-off/tolerance';
import { batchCommand, runBatch, showTable, type BatchOptions } from '../shared/batch';
import { drawingOf, openInput } from '../shared/input';
import { collect, readChoice, readWholeNumber, requestOf } from '../shared/options';
import { printLine } from '../shared/print';

interface ToleranceOptions
  extends
    BatchOptions,
    Pick<ToleranceRequest, 'runs' | 'seed' | 'distribution' | 'corners' | 'ambients'> {
  readonly limit?: readonly string[];
}

function readRange(text: string): Range {
  const range = parseRange(text);
  if (!range.ok) throw new InvalidArgumentError(range.message);
  return range.value;
}

function print(report: ToleranceReport): void {
  showTable(spreadTable(report));
  showTable(sampleTable(report.corners));
  printLine(toleranceSummary(report));
}

function tolerance(path: string, options: ToleranceOptions): Promise<void> {
  const schematic = drawingOf(openInput(path));
  const { runs, seed, distribution, limit: limits, ambients } = options;
  const corners = options.corners ?? ambients !== undefined;
  const request = { ...requestOf(options), runs, seed, distribution, limits, corners, ambients };
  return runBatch<ToleranceReport>(options, {
    title: 'Tolerance',
    run: (runner, progress) => runTolerance(schematic, request, runner, progress),
    table: toleranceTable,
    print,
  });
}

export const command = batchCommand(
  'tolerance',
  'Monte Carlo over tolerances and datasheet min/max',
)
  .option('--runs <count>', 'how many units to try', readWholeNumber(1, MOST_RUNS), DEFAULT_RUNS)
  .option(
    '--seed <number>',
    'the same seed gives the same units',
    readWholeNumber(0, Number.MAX_SAFE_INTEGER),
    1,
  )
  .option(
    '--distribution <shape>',
    'uniform (default), or normal with the limits at 3σ',
    readChoice(DISTRIBUTIONS),
  )
  .option('--limit <range>', 'what passes: led_current=78m..82m', collect)
  .option('--corners', 'also find the worst cases, with mains, load and ambient')
  .option('--ambients <range>', 'for the corners, in °C (default: 0..50)', readRange)
  .action(tolerance);
