import { nameOfEvent } from '../../analysis/events';
import { OUTCOMES, type FaultRow } from '../../analysis/faults';
import { formatValue } from '../../units';
import type { Table } from '../bom/table';

/** What a row says, in words. */
export function describeFault(
  row: FaultRow,
): Record<'protection' | 'overstress' | 'dropouts' | 'deviations', string> {
  const { protection, at } = row;
  const after = row.events.filter(({ time }) => protection && time >= protection.time);
  const response = after.find(({ kind }) => kind === 'latch-off' || kind === 'auto-restart');
  const then = response && response.kind !== protection?.kind ? `, then ${response.kind}` : '';
  return {
    protection: protection
      ? `${nameOfEvent(protection)} after ${formatValue(protection.time - at, 's')}${then}`
      : '',
    overstress: row.overstress
      .map(
        ({ part, quantity, value, limit, unit }) =>
          `${part} ${quantity} ${formatValue(value, unit)} (limit ${formatValue(limit, unit)})`,
      )
      .join('; '),
    dropouts: row.dropouts
      .map(({ rail, lowest, recovered }) =>
        recovered
          ? `${rail} (to ${formatValue(Math.round(lowest * 1e3) / 1e3, 'V')}, and back)`
          : rail,
      )
      .join(', '),
    deviations: row.deviations
      .map(({ signal, value, normal, unit }) => {
        const shown = Math.abs(value) < 1e-3 * Math.abs(normal) ? 0 : value;
        return `${signal} ${formatValue(shown, unit)}`;
      })
      .join(', '),
  };
}

export const faultTable = (rows: readonly FaultRow[]): Table => ({
  headings: [
    'Fault',
    'Outcome',
    'Protection',
    'Overstress',
    'Rails that dropped out',
    'Out of regulation',
    'Cause',
  ],
  rows: rows.map((row) => {
    const { protection, overstress, dropouts, deviations } = describeFault(row);
    const cause = row.error ?? row.protection?.message ?? '';
    return [row.fault, row.outcome, protection, overstress, dropouts, deviations, cause];
  }),
});

/** For a page, which has no room for the cause beside the protection. */
export function narrowFaultTable(faults: readonly FaultRow[]): Table {
  const { headings, rows } = faultTable(faults);
  return {
    headings: headings.slice(0, -1),
    rows: rows.map(([fault, outcome, protection, ...rest]) => [
      fault,
      outcome,
      [protection, rest.at(-1)].filter(Boolean).join(': '),
      ...rest.slice(0, -1),
    ]),
  };
}

/** "12 overstress, 80 protected". */
export const faultSummary = (rows: readonly FaultRow[]): string =>
  OUTCOMES.flatMap((outcome) => {
    const count = rows.filter((row) => row.outcome === outcome).length;
    return count > 0 ? `${count} ${outcome}` : [];
  }).join(', ');
