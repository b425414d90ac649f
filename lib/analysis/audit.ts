import { listOf, type Diagnostic } from '../netlist/core/diagnostic';
import type { Audit } from '../solver/run';
import { formatShare, formatValue } from '../units';

/** A run that cannot account for more than this share of its energy is not to be trusted. */
const MOST_ENERGY_ERROR = 0.01;
/** A part is named if it has at least this share of the largest part's missing energy. */
const WORTH_NAMING = 0.1;

/** What `sim` and the API report of an audit. */
export type RunStats = Pick<Audit, 'engine' | 'reason' | 'skipped' | 'energyError'>;

export const statsOf = ({ engine, reason, skipped, energyError }: Audit): RunStats => ({
  engine,
  reason,
  skipped,
  energyError,
});

const ENGINE_NAMES = { piecewise: 'the piecewise-linear engine', newton: "Newton's engine" };

export function describeAudit({ engine, reason, skipped, energyError }: RunStats): string {
  const jumps = skipped > 0 ? ` Fast mode skipped ${formatShare(skipped, 2)} of the time.` : '';
  const lost = energyError < 1e-5 ? 'Under 0.001 %' : formatShare(energyError, 2);
  return `The run used ${ENGINE_NAMES[engine]}. ${reason}${jumps} ${lost} of the energy is unaccounted for.`;
}

function untrusted({ energyError, missing, skipped }: Audit): Diagnostic[] {
  if (!(energyError > MOST_ENERGY_ERROR)) return [];
  const places = missing.filter(
    ({ joules }) => Math.abs(joules) >= WORTH_NAMING * Math.abs(missing[0].joules),
  );
  const where = places.map(({ part, joules }) =>
    joules > 0
      ? `${formatValue(joules, 'J')} vanished from ${part}`
      : `${formatValue(-joules, 'J')} appeared in ${part}`,
  );
  return [
    {
      code: 'not-to-be-trusted',
      severity: 'warning',
      message: `This result is not to be trusted: the run cannot account for ${formatShare(energyError, 2)} of its energy. ${listOf(where, 4)}.`,
      hint:
        skipped > 0
          ? 'Run it in switching mode.'
          : 'Look for a source that steps straight across a capacitor, and give it some resistance.',
      at: [],
      refs: places.map(({ part }) => part),
    },
  ];
}

/** Why a run's figures are not to be trusted, if they are not. */
export const doubtOf = (audit: Audit): string | undefined => untrusted(audit).at(0)?.message;

const kickIn = ({ part, volts, time }: Audit['kicks'][number]): Diagnostic => ({
  code: 'inductive-kick',
  severity: 'warning',
  message: `${part} has ${formatValue(volts, 'V')} across it at ${formatValue(time, 's', 4)}, because it stops a current that has no other path. A real part would break down or arc.`,
  hint: 'Give the current a clamp, a snubber or a capacitance to flow into.',
  at: [],
  refs: [part],
});

const overflowIn = ({ reason }: Audit): Diagnostic => ({
  code: 'slow-engine',
  severity: 'warning',
  message: `${reason} So it runs on Newton's engine, which is much slower at switching and has no fast mode.`,
  hint: 'Merge capacitors that are in parallel, or leave out a block that does not matter here.',
  at: [],
  refs: [],
});

/** What a user must be told of a run's audit. */
export const auditDiagnostics = (audit: Audit): Diagnostic[] => [
  ...untrusted(audit),
  ...audit.kicks.map(kickIn),
  ...(audit.overflowed ? [overflowIn(audit)] : []),
];
