import { solverDiagnostic } from '../netlist';
import type { Schematic } from '../schematic/document';
import { simulate, SolverError } from '../solver';
import { prepare, type Job, type Prepared, type RunRequest } from './prepare';
import { resultsOf, type Results } from './results';

export interface ProjectRun extends Prepared {
  /** Absent if the project has an error or no solution. */
  readonly results?: Results;
}

/** Runs to the end. Throws a SolverError. */
export const runJob = (job: Job): Results => resultsOf(job, simulate(job.circuit, job.options));

/** Runs a project to its end. Whatever stops it comes back as a diagnostic. */
export function runProject(schematic: Schematic, request: RunRequest = {}): ProjectRun {
  const prepared = prepare(schematic, request);
  if (!prepared.job) return prepared;
  try {
    const results = runJob(prepared.job);
    return { ...prepared, diagnostics: [...prepared.diagnostics, ...results.warnings], results };
  } catch (error) {
    if (!(error instanceof SolverError)) throw error;
    return {
      ...prepared,
      diagnostics: [solverDiagnostic(error, prepared.compiled.netlist), ...prepared.diagnostics],
    };
  }
}
