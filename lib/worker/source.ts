import { operatingPointOf, resultsOf } from '../analysis';
import type { Job } from '../analysis/prepare';
import { prepareSubject, subjectOf } from '../analysis/subject';
import { compile, located, printFault, printSetting, solverDiagnostic } from '../netlist';
import type { Compiled, Diagnostic } from '../netlist';
import type { Readouts } from '../parts/kit/definition';
import type { Circuit, RunOptions, Signal, Simulation, SolverError } from '../solver';
import type { Deck } from '../spice';
import { failure, success, type Result } from '../units/result';
import { circuitKey } from './circuit-key';
import { NET_SIGNAL, type Progress, type RunSource } from './protocol';

/** All that the worker needs of a source, whatever its kind. */
export interface Runnable {
  readonly circuit: Circuit;
  readonly options: RunOptions;
  /** Each part's readouts, by its reference. */
  readonly readouts: ReadonlyMap<string, Readouts>;
  /** The same text for two runs that differ at most in `changes` and `measured`. */
  readonly basis: string;
  /** The faults and steps, each with the time from which it matters. */
  readonly changes: readonly { readonly text: string; readonly time: number }[];
  /** The measurements that are asked for, as one text. */
  readonly measured: string;
  /** A string is the reason why there is no such signal. */
  signal(text: string): Result<Signal>;
  results(simulation: Simulation): Pick<Progress, 'measurements' | 'stats' | 'diagnostics'>;
  explain(error: SolverError): Diagnostic;
}

/** Compiles a project into what the worker runs. There is no `runnable` if it cannot run. */
export function prepare(source: RunSource): {
  diagnostics: readonly Diagnostic[];
  runnable?: Runnable;
} {
  const prepared = prepareSubject(subjectOf(source.schematic), {
    probes: [],
    engine: source.engine,
  });
  const { diagnostics } = prepared;
  if (!prepared.ok) return { diagnostics };
  const { deck, compiled, job } = prepared;
  const runnable = deck
    ? runnableDeck(source, deck, job)
    : compiled && job && runnableDrawing(source, compiled, job);
  return { diagnostics, runnable };
}

function runnableDrawing({ schematic, engine }: RunSource, compiled: Compiled, job: Job): Runnable {
  const { circuit, options } = job;
  // A run shares its past with one that has other faults or steps, so those stay out of the basis.
  const hasChanges = compiled.faults.length + compiled.settings.length > 0;
  const undisturbed = hasChanges ? compile({ ...schematic, faults: [], steps: [] }) : compiled;
  return {
    circuit,
    options,
    readouts: compiled.readouts,
    basis: JSON.stringify([circuitKey(undisturbed), options.stop, options.mode, engine]),
    changes: [
      ...compiled.faults.map((fault) => ({ text: printFault(fault), time: fault.from ?? 0 })),
      ...compiled.settings.map((step) => ({ text: printSetting(step), time: step.at ?? 0 })),
    ],
    measured: JSON.stringify(schematic.measurements),
    signal(text) {
      if (!text.startsWith(NET_SIGNAL)) return compiled.signal(text);
      const voltage = compiled.netVoltage(text.slice(NET_SIGNAL.length));
      return voltage ? success(voltage) : failure('Nothing is on this net.');
    },
    results(simulation) {
      const { measurements, audit, warnings } = resultsOf(job, simulation);
      const diagnostics = warnings.map((warning) => located(warning, compiled.netlist));
      return { measurements: new Map(Object.entries(measurements)), stats: audit, diagnostics };
    },
    explain: (error) => solverDiagnostic(error, compiled.netlist),
  };
}

/** A deck that asks for `.op` alone runs as that, and its node voltages count as measurements. */
function runnableDeck(
  { schematic, engine }: RunSource,
  deck: Deck,
  job?: Job,
): Runnable | undefined {
  const steady = deck.operatingPoint;
  const run = job ?? (steady && { circuit: steady.circuit, options: steady.run });
  if (!run) return undefined;
  return {
    circuit: run.circuit,
    options: run.options,
    readouts: new Map(),
    basis: JSON.stringify([schematic.deck, schematic.settings.mode, engine]),
    changes: [],
    measured: '',
    signal: deck.signal,
    results(simulation) {
      const taken = job && resultsOf(job, simulation);
      const values = { ...taken?.measurements, ...operatingPointOf(deck) };
      return {
        measurements: new Map(Object.entries(values)),
        stats: taken?.audit,
        diagnostics: taken?.warnings ?? [],
      };
    },
    explain: ({ code, message }) => ({ code, severity: 'error', message, at: [], refs: [] }),
  };
}
