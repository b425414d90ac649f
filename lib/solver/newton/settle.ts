import { solveInstant } from './continuation';
import type { Discrete } from './discrete';
import type { StageSolver } from './stage-solver';

/**
 * Solves one backward Euler step again and again from the same states, until the comparators agree
 * with it. False if they never do. No `time` stands for the operating point.
 */
export function settle(
  solver: StageSolver,
  discrete: Discrete,
  step: number,
  offset: number,
  time?: number,
): boolean {
  for (let round = 0; ; round++) {
    solveInstant(solver, step, offset, time);
    if (round === discrete.mostRounds) return false;
    if (!discrete.react(solver.end, time ?? 0, round)) return true;
  }
}
