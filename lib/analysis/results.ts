import type { Diagnostic } from '../netlist';
import type { Audit, RunEvent, Simulation } from '../solver';
import { measureResults, type Measure } from '../spice';
import { formatValue } from '../units';
import { auditDiagnostics } from './audit';
import { cutterOf, cutWarnings, shortWarnings } from './fault-warnings';
import type { Job } from './prepare';

export interface Results {
  readonly simulation: Simulation;
  /** By lower-case name; null for one that could not be taken. */
  readonly measurements: Record<string, number | null>;
  readonly audit: Audit;
  /** What the audit found, what faults did, the switches that broke down, and one for each null. */
  readonly warnings: readonly Diagnostic[];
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

function breakdownsIn(events: readonly RunEvent[]): Diagnostic[] {
  const avalanches = events.filter(({ kind }) => kind === 'avalanche');
  return avalanches
    .filter(({ part }, index) => avalanches.findIndex((each) => each.part === part) === index)
    .map(({ part, time, message }) => ({
      code: 'avalanche',
      severity: 'warning',
      message: `${part} avalanches, first at ${formatValue(time, 's', 4)}. ${message}`,
      hint: 'Give the inductance that it cuts off a clamp or a snubber, or give the switch its drain capacitance.',
      at: [],
      refs: [part],
    }));
}

/** Reads the measurements off a finished run. */
export function resultsOf({ measures, options, breakage }: Job, simulation: Simulation): Results {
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
  const audit = simulation.audit();
  const kicks = audit.kicks.filter((kick) => !cutterOf(kick, breakage));
  return {
    simulation,
    measurements,
    audit,
    warnings: [
      ...shortWarnings(simulation, breakage),
      ...auditDiagnostics({ ...audit, kicks }),
      ...cutWarnings(audit.kicks, breakage),
      ...breakdownsIn(simulation.events),
      ...warnings,
    ],
  };
}
