import { compile } from '../../netlist';
import type { Schematic } from '../../schematic/document';
import { inlineRunner, type Attempt, type Progress, type Runner } from '../batch';
import { eachWithEach, mainsCorners } from '../corners';
import type { RunRequest } from '../prepare';
import type { Budget } from './budget';
import { reviewWork, type CornerResult } from './corner';
import { drawingFindings } from './drawing';
import { applyWaivers, distinct, keyOf, type Finding } from './finding';

export { budgetTable, describeLeftOut, type Budget } from './budget';
export { drawingFindings } from './drawing';
export { applyWaivers, describeChange, describeFinding, keyOf, type Finding } from './finding';
export { DEFAULT_DERATING } from './judge';

export interface Review {
  /** Errors first. */
  readonly findings: readonly Finding[];
  /** One for each end of the mains range. None if the drawing cannot be run. */
  readonly budgets: readonly Budget[];
}

const notRun = (reason: string): Finding => ({
  severity: 'error',
  rule: 'not-solved',
  parts: [],
  message: `A run failed: ${reason}`,
  at: [],
  fatal: true,
});

function merge(attempts: readonly Attempt<CornerResult>[]): Review {
  const results = attempts.map((attempt): CornerResult =>
    attempt.ok ? attempt.value : { findings: [notRun(attempt.error)] },
  );
  const findings = results.flatMap((result) => result.findings);
  const keys = new Set(findings.map(keyOf));
  const isOutranked = (finding: Finding): boolean =>
    finding.rule === 'derating' && keys.has(keyOf({ ...finding, rule: 'overstress' }));
  return {
    findings: distinct(findings.filter((finding) => !isOutranked(finding))),
    budgets: results.flatMap(({ budget }) => budget ?? []),
  };
}

/** The part of a review that takes runs. Waivers are not applied. */
export async function reviewRuns(
  schematic: Schematic,
  request: RunRequest,
  runner: Runner,
  progress?: Progress<Review>,
): Promise<Review> {
  const { circuit, netlist } = compile(schematic, request);
  const corners = circuit ? eachWithEach(mainsCorners(netlist)) : [];
  const ended: Attempt<CornerResult>[] = [];
  const attempts = await runner.run(reviewWork, { schematic, request }, corners, (attempt) => {
    ended.push(attempt);
    progress?.(merge(ended), ended.length, corners.length);
  });
  return merge(attempts);
}

/** Wiring, datasheet rules, simulated stress and the power budget, with the project's waivers. */
export async function reviewProject(
  schematic: Schematic,
  request: RunRequest = {},
  runner: Runner = inlineRunner,
  progress?: Progress<Review>,
): Promise<Review> {
  const drawn = drawingFindings(compile(schematic, request));
  const { findings, budgets } = await reviewRuns(schematic, request, runner, progress);
  return { findings: applyWaivers([...drawn, ...findings], schematic.waivers), budgets };
}
