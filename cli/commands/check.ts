import {
  budgetTable,
  combined,
  describeFinding,
  describeLeftOut,
  NOT_SIMULATED,
  reviewDrawing,
  reviewProject,
  type Review,
} from '../../lib/analysis/review';
import { prepare } from '../../lib/analysis';
import { BAD_ARGUMENT } from '../../lib/netlist';
import { BAD_INPUT, Failure, NO_SOLUTION } from '../shared/failure';
import { drawingOf, openInput } from '../shared/input';
import { fileCommand, requestOf, type FileOptions } from '../shared/options';
import { withPool, workersOption, type PoolOptions } from '../shared/pool';
import { printDiagnostics, printJson, printLine, printTable } from '../shared/print';

interface CheckOptions extends FileOptions, PoolOptions {
  readonly json?: boolean;
  readonly run: boolean;
}

const asJson = ({ findings, notChecked, budgets }: Review): object => ({
  findings: findings.map((finding) => {
    const { severity, rule, parts, subject, value, limit, unit, source, remedy, waived } = finding;
    const message = describeFinding(finding);
    return { severity, rule, parts, message, subject, value, limit, unit, source, remedy, waived };
  }),
  notChecked,
  budgets,
});

function printReview({ findings, notChecked, budgets }: Review): void {
  printTable(
    ['Severity', 'Rule', 'Finding'],
    findings.map((finding) => [finding.severity, finding.rule, describeFinding(finding)]),
  );
  if (budgets.length > 0) {
    const { headings, rows } = budgetTable(budgets);
    printTable(headings, rows);
    printLine(describeLeftOut(budgets[0]));
  }
  if (notChecked.length > 0) printLine('Not checked:');
  for (const text of notChecked) printLine(`  ${text}`);
  const count = (severity: string): number =>
    findings.filter((finding) => finding.severity === severity).length;
  printLine(`Errors: ${count('error')}. Warnings: ${count('warning')}. Notes: ${count('note')}.`);
}

async function check(path: string, options: CheckOptions): Promise<void> {
  const schematic = drawingOf(openInput(path));
  const request = requestOf(options);
  const { compiled, diagnostics } = prepare(schematic, request);
  const refused = diagnostics.filter(({ code }) => code === BAD_ARGUMENT);
  printDiagnostics(refused);
  if (refused.length > 0) throw new Failure(BAD_INPUT);

  const review = options.run
    ? await withPool('Checking', options, (runner, progress) =>
        reviewProject(schematic, request, runner, progress),
      )
    : combined(reviewDrawing(compiled), NOT_SIMULATED, schematic);
  if (options.json) printJson(asJson(review));
  else printReview(review);
  if (review.findings.some(({ severity }) => severity === 'error')) throw new Failure(NO_SOLUTION);
}

export const command = fileCommand('check', 'review the wiring, datasheet rules, stress and power')
  .option('--json', 'print the results as JSON')
  .option('--no-run', 'only what the drawing shows, with no simulation')
  .addOption(workersOption())
  .action(check);
