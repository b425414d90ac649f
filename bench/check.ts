// `backlit check` on each example: its time, its findings, and how well its power budget closes.
import { examples } from '../examples';
import type { Review } from '../lib/analysis/review';
import { backlit, exampleFile, rounded } from './support/processes';

const GOAL_SECONDS = 5;

const rows = examples.map(({ id }) => {
  const start = performance.now();
  const { findings, budgets } = JSON.parse(
    backlit('check', exampleFile(id), '--json').output,
  ) as Review;
  const seconds = (performance.now() - start) / 1000;
  const open = Math.max(
    ...budgets.map(
      ({ input, stored, unaccounted }) => (Math.abs(stored) + Math.abs(unaccounted)) / input,
    ),
  );
  const faults = findings.filter(({ severity }) => severity !== 'note');
  if (faults.length > 0 || open > 0.01) process.exitCode = 1;
  return {
    example: id,
    'time, s': rounded(seconds),
    [`under ${GOAL_SECONDS} s`]: seconds < GOAL_SECONDS,
    'settled at, s': rounded(Math.max(...budgets.map(({ to }) => to))),
    'errors and warnings': faults.length,
    'budget open by, %': rounded(100 * open),
  };
});
console.table(rows);
