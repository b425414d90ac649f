import { solverDiagnostic, type Diagnostic } from '../netlist';
import type { Schematic } from '../schematic/document';
import { simulate, type Simulation } from '../solver';
import { SolverError } from '../solver/run';
import { measureResults, type Measure } from '../spice';
import { formatValue } from '../units';
import { prepare, type Job, type Prepared, type RunRequest } from './prepare';

export interface Results {
  readonly simulation: Simulation;
  /** By lower-case name; null for one that could not be taken. */
  readonly measurements: Record<string, number | null>;
  /** One for each null. */
  readonly warnings: readonly Diagnostic[];
}

export interface ProjectRun extends Prepared {
  /** Absent if the project has an error or no solution. */
  readonly results?: Results;
}

function whyNotTaken(measure: Measure, stop: number): string {
  if (measure.kind === 'formula') return 'what it is worked out from has no value';
  const start = measure.kind === 'find' ? measure.at : (measure.from ?? 0);
  const end = measure.kind === 'find' ? measure.at : (measure.to ?? stop);
  if (start > stop || (end > stop && measure.kind !== 'when'))
    return `the run ends at ${formatValue(stop, 's')}`;
  return measure.kind === 'when'
    ? 'the signal does not make that crossing'
    : 'its signal has no value there';
}

/** Reads the measurements off a finished run. */
export function resultsOf({ measures, options }: Job, simulation: Simulation): Results {
  const measurements = measureResults(measures, simulation.measurements());
  const warnings = measures
    .filter(({ name }) => measurements[name] === null)
    .map((measure): Diagnostic => ({
      code: 'not-measured',
      severity: 'warning',
      message: `"${measure.name}" could not be measured: ${whyNotTaken(measure, options.stop)}.`,
      at: [],
      refs: [],
    }));
  return { simulation, measurements, warnings };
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
