import { asBuilt, definitionFor, solverDiagnostic, wiringOf, type Compiled } from '../../netlist';
import type { Breach } from '../../parts/rules';
import type { Schematic } from '../../schematic/document';
import { SolverError } from '../../solver';
import { formatValue } from '../../units';
import type { Work } from '../batch';
import type { Corner } from '../corners';
import { isProtection } from '../events';
import { ledgerOf } from '../ledger';
import { prepare, type Job, type RunRequest } from '../prepare';
import { runUntilSettled, type SettledRun } from '../settled';
import { isPast, isPeak, KICK_SPAN, limitsOf, valueOf } from '../stress';
import { joined } from '../summaries';
import type { Budget } from './budget';
import { fromDiagnostic, locate, type Finding } from './finding';
import { DEFAULT_DERATING, judgeOperation, judgeStress } from './judge';

export interface CornerResult {
  readonly findings: readonly Finding[];
  /** Absent if the circuit has no solution. */
  readonly budget?: Budget;
}

/** With a fault in the drawing, a protection that acts is what the designer wants to see. */
function runBreaches({ faults }: Compiled, run: SettledRun, where: string): Breach[] {
  const tripped = run.events
    .filter(isProtection)
    .map(({ time, part, kind, channel, message }): Breach => ({
      severity: faults.length > 0 ? 'note' : kind === 'uvlo' ? 'warning' : 'error',
      rule: 'protection',
      parts: [part],
      subject: channel === undefined ? kind : `${kind} ${channel}`,
      message: `${part} reports ${kind} after ${formatValue(time, 's')}${where.replace(/,$/, '')}: ${message.replace(/\.?$/, '.')}`,
      remedy:
        faults.length > 0
          ? undefined
          : 'No protection should act in normal use. Simulate it to see why one does.',
    }));
  const unsettled: Breach = {
    severity: 'warning',
    rule: 'not-settled',
    parts: [],
    message: `The circuit${where} has not settled after ${formatValue(run.to, 's')}, so its means and its budget are not final.`,
    remedy: 'Look for a loop that oscillates, or run for longer.',
  };
  return run.hasSettled ? tripped : [...tripped, unsettled];
}

function measure(
  compiled: Compiled,
  job: Job,
  schematic: Schematic,
  request: RunRequest,
  label: string,
): CornerResult {
  const { netlist, probesOf } = compiled;
  const limits = limitsOf(compiled);
  const peaks = limits.filter(isPeak);
  const run = runUntilSettled(
    { compiled, job },
    {
      watched: peaks.map(({ signal }) => signal),
      recordFrom: 0,
      ends: request.stop === undefined ? 'sooner' : 'stop',
      kickSpan: KICK_SPAN,
    },
  );
  const worstOf = (limit: (typeof limits)[number]): number =>
    valueOf(limit, joined(run.windowsOf(limit.signal)));
  // Fast mode estimates the peaks of the cycles that it skips, and an error must not rest on that.
  if (
    job.options.mode === 'fast' &&
    peaks.some((limit) => isPast(limit, worstOf(limit), limit.limit))
  )
    return measure(
      compiled,
      { ...job, options: { ...job.options, mode: 'switching' } },
      schematic,
      request,
      label,
    );

  const built = asBuilt(netlist);
  const wiringFor = wiringOf(built);
  const operating = built.components.flatMap((part) => {
    const probes = probesOf(part.ref);
    const own =
      probes && definitionFor(part).operatingLimits?.(probes, part.values, wiringFor(part));
    return (own ?? []).map((limit) => ({ ...limit, part: part.ref }));
  });
  const averaged = [...limits.filter((limit) => !isPeak(limit)), ...operating];
  const { ledger, summaryOf } = ledgerOf(
    { compiled, job },
    run,
    averaged.map(({ signal }) => signal),
  );
  const settledOf = (limit: (typeof limits)[number]): number =>
    valueOf(
      limit,
      isPeak(limit) ? joined(run.windowsOf(limit.signal).slice(-2)) : summaryOf(limit.signal),
    );
  const temperatures = limits
    .filter(({ unit }) => unit === '°C')
    .map((limit) => ({ part: limit.part, celsius: settledOf(limit), limit: limit.limit }));

  const where = label && `, with ${label},`;
  const derating = { ...DEFAULT_DERATING, ...schematic.derating };
  const breaches = [
    ...runBreaches(compiled, run, where),
    ...netlist.components.flatMap((part) =>
      limits
        .filter((limit) => limit.part === part.ref)
        .flatMap((limit) => {
          const settled = settledOf(limit);
          const worst = isPeak(limit) ? worstOf(limit) : settled;
          return judgeStress(part, limit, { worst, settled }, derating, where);
        }),
    ),
    ...operating.flatMap((limit) =>
      judgeOperation(limit.part, limit, valueOf(limit, summaryOf(limit.signal)), where),
    ),
  ];
  return {
    findings: breaches.map((breach) => locate(netlist, breach)),
    budget: { label, ...ledger, temperatures },
  };
}

/** Runs a project from cold in one corner, and judges what its parts go through. */
export const reviewWork: Work<{ schematic: Schematic; request: RunRequest }, Corner, CornerResult> =
  {
    name: 'review',
    start:
      ({ schematic, request }) =>
      (corner) => {
        const set = [...(request.set ?? []), ...corner.settings];
        const { compiled, job, diagnostics } = prepare(
          { ...schematic, measurements: [], probes: [] },
          { ...request, set, measurements: [] },
        );
        if (!job) return { findings: diagnostics.map(fromDiagnostic) };
        try {
          return measure(compiled, job, schematic, request, corner.label);
        } catch (error) {
          if (!(error instanceof SolverError)) throw error;
          return { findings: [fromDiagnostic(solverDiagnostic(error, compiled.netlist))] };
        }
      },
  };
