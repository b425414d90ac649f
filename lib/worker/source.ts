import {
  deckDiagnostic,
  operatingPointOf,
  prepareDeck,
  prepare as prepareProject,
  resultsOf,
  type RunRequest,
} from '../analysis';
import { compile, located, printFault, printSetting, solverDiagnostic } from '../netlist';
import type { Diagnostic } from '../netlist';
import type { Readouts } from '../parts/kit/definition';
import type { Schematic } from '../schematic/document';
import type { Circuit, RunOptions, Signal, Simulation, SolverError } from '../solver';
import { circuitKey } from './circuit-key';
import { NET_SIGNAL, type Progress, type RunSource } from './protocol';

/** All that the worker needs of a source, whatever its kind. */
export interface Runnable {
  readonly circuit: Circuit;
  readonly options: RunOptions;
  /** By reference. */
  readonly readouts: ReadonlyMap<string, Readouts>;
  /** The same text for two runs that differ at most in `changes` and `measured`. */
  readonly basis: string;
  /** The faults and steps, each with the time from which it matters. */
  readonly changes: readonly { readonly text: string; readonly time: number }[];
  readonly measured: string;
  /** A string is the reason why there is no such signal. */
  signal(text: string): Signal | string;
  results(simulation: Simulation): Pick<Progress, 'measurements' | 'stats' | 'diagnostics'>;
  explain(error: SolverError): Diagnostic;
}

interface PreparedSource {
  readonly diagnostics: readonly Diagnostic[];
  /** Absent if the source cannot run. */
  readonly runnable?: Runnable;
}

/** Compiles a drawing, or reads a deck, into what the worker runs. */
export const prepare = ({ schematic, engine }: RunSource): PreparedSource =>
  schematic.deck === undefined
    ? prepareDrawing(schematic, engine)
    : prepareDeckSource(schematic.deck, { mode: schematic.settings.mode, engine });

function prepareDrawing(schematic: Schematic, engine: RunSource['engine']): PreparedSource {
  const { compiled, diagnostics, job } = prepareProject(schematic, { probes: [], engine });
  if (!job) return { diagnostics };
  const { circuit, options } = job;
  // A run shares its past with one that has other faults or steps, so those stay out of the basis.
  const hasChanges = compiled.faults.length + compiled.settings.length > 0;
  const undisturbed = hasChanges ? compile({ ...schematic, faults: [], steps: [] }) : compiled;
  const runnable: Runnable = {
    circuit,
    options,
    readouts: compiled.readouts,
    basis: JSON.stringify([circuitKey(undisturbed), options.stop, options.mode, engine]),
    changes: [
      ...compiled.faults.map((fault) => ({ text: printFault(fault), time: fault.from ?? 0 })),
      ...compiled.settings.map((step) => ({ text: printSetting(step), time: step.at ?? 0 })),
    ],
    measured: JSON.stringify(schematic.measurements),
    signal: (text) =>
      text.startsWith(NET_SIGNAL)
        ? (compiled.netVoltage(text.slice(NET_SIGNAL.length)) ?? 'Nothing is on this net.')
        : compiled.signal(text),
    results(simulation) {
      const { measurements, audit, warnings } = resultsOf(job, simulation);
      const diagnostics = warnings.map((warning) => located(warning, compiled.netlist));
      return { measurements: new Map(Object.entries(measurements)), stats: audit, diagnostics };
    },
    explain: (error) => solverDiagnostic(error, compiled.netlist),
  };
  return { diagnostics, runnable };
}

/** A deck that asks for `.op` alone runs as that, and its node voltages count as measurements. */
function prepareDeckSource(
  text: string,
  request: Pick<RunRequest, 'mode' | 'engine'>,
): PreparedSource {
  const { deck, job, diagnostics: found } = prepareDeck(text, { ...request, probes: [] });
  const diagnostics = found.map(deckDiagnostic);
  const steady = deck?.operatingPoint;
  const run = job ?? (steady && { circuit: steady.circuit, options: steady.run });
  if (!deck || !run) return { diagnostics };
  const runnable: Runnable = {
    circuit: run.circuit,
    options: run.options,
    readouts: new Map(),
    basis: JSON.stringify([request, text]),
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
  return { diagnostics, runnable };
}
