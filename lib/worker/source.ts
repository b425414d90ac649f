import { prepare as prepareProject, resultsOf } from '../analysis';
import { definitionFor, located, printFault, printSetting, solverDiagnostic } from '../netlist';
import type { Diagnostic, Netlist } from '../netlist';
import type { Readouts } from '../parts/kit/definition';
import type { Circuit, RunOptions, Signal, Simulation, SolverError } from '../solver';
import { prepareDeckSource } from './deck-source';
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

/** Neither where a part stands nor who makes it changes a run. */
const electrical = ({ components, nets, ambient, ground }: Netlist): unknown => ({
  ambient,
  ground,
  labels: nets.map(({ labels }) => labels),
  components: components.map((component) => {
    const { params } = definitionFor(component);
    const { ref, type, fitted, values } = component;
    const kept = Object.entries(values).filter(([name]) => params[name]?.group !== 'Purchasing');
    return [ref, type, fitted, component.nets, kept];
  }),
});

export function prepare({ schematic, engine }: RunSource): {
  diagnostics: readonly Diagnostic[];
  runnable?: Runnable;
} {
  if (schematic.deck !== undefined)
    return prepareDeckSource(schematic.deck, { mode: schematic.settings.mode, engine });
  const { compiled, diagnostics, job } = prepareProject(schematic, { probes: [], engine });
  if (!job) return { diagnostics };
  const { circuit, options } = job;
  const runnable: Runnable = {
    circuit,
    options,
    readouts: compiled.readouts,
    basis: JSON.stringify([electrical(compiled.netlist), options.stop, options.mode, engine]),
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
