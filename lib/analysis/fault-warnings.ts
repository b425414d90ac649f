import { printFault, type Compiled, type Diagnostic, type Fault } from '../netlist';
import type { Audit, Simulation } from '../solver';
import { formatValue } from '../units';
import { shortedSupplies, suppliesOf, type Supply } from './supplies';

// These warnings tell what the faults in a run do that neither the drawing nor an event shows.

/** The faults of a run, and the supplies that they could short. */
export interface FaultContext {
  readonly faults: readonly Fault[];
  readonly supplies: readonly Supply[];
}

export const faultContextOf = (compiled: Compiled): FaultContext | undefined =>
  compiled.faults.length > 0
    ? { faults: compiled.faults, supplies: suppliesOf(compiled) }
    : undefined;

/** A kick this soon after a fault is the fault's own. */
const SAME_INSTANT_SECONDS = 1e-9;

/** A supply is read over this share of the run, and over whole periods if it is the mains. */
const READ_SHARE = 0.02;

type Kick = Audit['kicks'][number];

/** The fault that cut the current. */
export const cutterOf = ({ time }: Kick, faultContext?: FaultContext): Fault | undefined =>
  faultContext?.faults.find(({ kind, from = 0, to }) => {
    const cuts = kind === 'open' ? from : to;
    return cuts !== undefined && Math.abs(time - cuts) < SAME_INSTANT_SECONDS;
  });

export const cutWarnings = (kicks: readonly Kick[], faultContext?: FaultContext): Diagnostic[] =>
  kicks.flatMap((kick): Diagnostic[] => {
    const fault = cutterOf(kick, faultContext);
    if (!fault) return [];
    const message = `The fault ${printFault(fault)} cuts off a current that has no other path, so ${kick.part} has ${formatValue(kick.volts, 'V')} across it for an instant. A real break would arc.`;
    return [{ code: 'inductive-kick', severity: 'warning', message, at: [], refs: [kick.part] }];
  });

/** The supplies that are shorted when the run ends. */
export function shortWarnings(simulation: Simulation, faultContext?: FaultContext): Diagnostic[] {
  const end = simulation.time;
  const lasting = faultContext?.faults.filter(({ from = 0, to = end }) => from < end && to >= end);
  if (!faultContext || !lasting?.length || faultContext.supplies.length === 0) return [];
  const { supplies } = faultContext;
  const span = Math.max(...supplies.map(({ period }) => period ?? 0)) || READ_SHARE * end;
  const signals = supplies.map(({ signal }) => signal);
  const ampsBefore = (time: number): number[] =>
    simulation
      .replay(Math.max(time - span, 0), time, signals, 1, 'picture')
      .traces.map(({ rms }) => rms[0]);
  const first = Math.min(...lasting.map(({ from = 0 }) => from));
  // The inrush at power-up would pass for a short. A fault that is there from the start leaves no
  // normal current to compare with, so only a dead short is then reported.
  if (end < 2 * span) return [];
  const isKnown = first > 0;
  const read = (amps: readonly number[]) =>
    supplies.map(({ part, isMains }, k) => ({ part, isMains: isMains && isKnown, amps: amps[k] }));
  const now = read(ampsBefore(end));
  const none = read(supplies.map(() => 0));
  if (shortedSupplies(now, none).length === 0) return [];
  return shortedSupplies(now, isKnown ? read(ampsBefore(first)) : none).map(({ part, value }) => ({
    code: 'shorted-supply',
    severity: 'warning',
    message: `With ${lasting.map(printFault).join(' and ')}, ${part} is shorted: it gives ${formatValue(value, 'A')}, and nothing stops it.`,
    hint: 'The board needs a fuse or a current limit.',
    at: [],
    refs: [part],
  }));
}
