import type { Compiled, Diagnostic } from '../../netlist';
import type { Breach } from '../../parts/kit/rules';
import { formatValue } from '../../units';
import { auditDiagnostics } from '../audit';
import { isTrip } from '../events';
import { harmIn } from '../harm';
import { isClosed, type Ledger } from '../ledger';
import type { SettledRun } from '../settled';

/** Of a run's warnings, those that no sound design gives. Saturation is found as an overstress. */
const ERRORS = ['avalanche', 'inductive-kick', 'not-to-be-trusted'];

const asBreach = ({ code, refs, message, hint }: Diagnostic, label: string): Breach => ({
  severity: 'error',
  rule: code,
  parts: refs,
  message: label ? `${message} The run had ${label}.` : message,
  remedy: hint,
});

/** What happened in a run that should not have: trips, breakdowns, lost energy, and no rest. */
export function incidentsOf(
  { faults }: Compiled,
  run: SettledRun,
  ledger: Ledger,
  label: string,
): Breach[] {
  const where = label && `, with ${label}`;
  // With a fault in the drawing, a protection that acts is what the designer wants to see.
  const isMeant = faults.length > 0;
  const tripped = run.events
    .filter(isTrip)
    .map(({ time, part, kind, channel, message }): Breach => ({
      severity: isMeant ? 'note' : kind === 'uvlo' ? 'warning' : 'error',
      rule: 'protection',
      parts: [part],
      subject: channel === undefined ? kind : `${kind} ${channel}`,
      message: `${part} reports ${kind} after ${formatValue(time, 's')}${where}: ${message.replace(/\.?$/, '.')}`,
      remedy: isMeant
        ? undefined
        : 'No protection should act in normal use. Simulate it to see why one does.',
    }));
  const warned = [...harmIn(run.events), ...auditDiagnostics(run.simulation.audit())]
    .filter(({ code }) => ERRORS.includes(code))
    .map((diagnostic) => asBreach(diagnostic, label));
  const unsettled: Breach = {
    severity: 'warning',
    rule: 'not-settled',
    parts: [],
    message: `The circuit${where && `${where},`} has not settled after ${formatValue(run.to, 's')}, so its means and its budget are not final.`,
    remedy: 'Look for a loop that oscillates, or run for longer.',
  };
  const open: Breach = {
    severity: 'warning',
    rule: 'open-budget',
    parts: [],
    message: `The power budget${where && `${where},`} leaves ${formatValue(ledger.unaccounted, 'W')} of ${formatValue(ledger.input, 'W')} unaccounted for, so its losses and temperatures are not to be trusted.`,
    remedy: 'Look for a current that is cut off with no other path, and give it one.',
  };
  return [
    ...warned,
    ...tripped,
    ...(isClosed(ledger) ? [] : [open]),
    ...(run.hasSettled ? [] : [unsettled]),
  ];
}
