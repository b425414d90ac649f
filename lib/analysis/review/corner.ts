import {
  asBuilt,
  compile,
  definitionFor,
  solverDiagnostic,
  wiringOf,
  type Compiled,
  type Netlist,
} from '../../netlist';
import type { Breach } from '../../parts/rules';
import type { Schematic } from '../../schematic/document';
import { SolverError, type Circuit } from '../../solver';
import { formatValue } from '../../units';
import type { Work } from '../batch';
import type { RunRequest } from '../prepare';
import { isPast, isPeak, limitsOf, valueOf } from '../stress';
import { budgetOf, spentPowers, type Budget } from './budget';
import { fromDiagnostic, locate, type Finding } from './finding';
import { DEFAULT_DERATING, judgeOperation, judgeStress } from './judge';
import { isProtection, runUntilSettled, summarise, type SettledRun } from './settle';

/** One end of the sources' ranges. */
export interface Corner {
  readonly set: readonly { readonly target: string; readonly value: number }[];
  /** "V1 at 90 V", or empty for a drawing whose sources have no range. */
  readonly label: string;
}

export interface CornerResult {
  readonly findings: readonly Finding[];
  /** Absent if the circuit has no solution. */
  readonly budget?: Budget;
}

export function cornersOf({ components }: Netlist): Corner[] {
  const ranged = components.flatMap((part) => {
    const { source } = part.roles;
    if (!part.fitted || source?.shape !== 'mains') return [];
    return { ref: part.ref, param: 'voltage', unit: 'V', low: source.lowest, high: source.highest };
  });
  const ends = ranged.some(({ low, high }) => low < high)
    ? (['low', 'high'] as const)
    : (['low'] as const);
  return ends.map((end) => ({
    set: ranged.map((range) => ({ target: `${range.ref}.${range.param}`, value: range[end] })),
    label: ranged
      .map((range) => `${range.ref} at ${formatValue(range[end], range.unit)}`)
      .join(' and '),
  }));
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
  compiled: Compiled & { circuit: Circuit },
  schematic: Schematic,
  request: RunRequest,
  { set, label }: Corner,
): CornerResult {
  const { netlist, probesOf, needsNewton } = compiled;
  const limits = limitsOf(compiled);
  const peaks = limits.filter(isPeak);
  const { stop = schematic.settings.stop, mode = schematic.settings.mode } = request;
  const span = {
    stop,
    mode,
    isOpen: request.stop === undefined,
    engine: needsNewton ? ('newton' as const) : undefined,
  };
  const run = runUntilSettled(
    compiled,
    span,
    peaks.map(({ signal }) => signal),
  );
  const worstOf = (limit: (typeof limits)[number]): number =>
    valueOf(limit, run.extremesOf(limit.signal));
  // Fast mode estimates the peaks of the cycles that it skips, and an error must not rest on that.
  if (mode === 'fast' && peaks.some((limit) => isPast(limit, worstOf(limit), limit.limit)))
    return measure(compiled, schematic, { ...request, mode: 'switching' }, { set, label });

  const built = asBuilt(netlist);
  const wiringFor = wiringOf(built);
  const operating = built.components.flatMap((part) => {
    const probes = probesOf(part.ref);
    const own =
      probes && definitionFor(part).operatingLimits?.(probes, part.values, wiringFor(part));
    return (own ?? []).map((limit) => ({ ...limit, part: part.ref }));
  });
  const powers = spentPowers(compiled);
  const summaryOf = summarise(run, [
    ...[...limits, ...operating].map(({ signal }) => signal),
    ...powers.values(),
  ]);

  const where = label && `, with ${label},`;
  const derating = { ...DEFAULT_DERATING, ...schematic.derating };
  const breaches = [
    ...runBreaches(compiled, run, where),
    ...netlist.components.flatMap((part) =>
      limits
        .filter((limit) => limit.part === part.ref)
        .flatMap((limit) => {
          const settled = valueOf(limit, summaryOf(limit.signal));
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
    budget: { label, ...budgetOf(compiled, run, powers, summaryOf) },
  };
}

/** Runs a project from cold in one corner, and judges what its parts go through. */
export const reviewWork: Work<{ schematic: Schematic; request: RunRequest }, Corner, CornerResult> =
  {
    name: 'review',
    start:
      ({ schematic, request }) =>
      (corner) => {
        const compiled = compile(schematic, {
          ...request,
          set: [...(request.set ?? []), ...corner.set],
        });
        const { circuit, diagnostics, netlist } = compiled;
        if (!circuit) return { findings: diagnostics.map(fromDiagnostic) };
        try {
          return measure({ ...compiled, circuit }, schematic, request, corner);
        } catch (error) {
          if (!(error instanceof SolverError)) throw error;
          return { findings: [fromDiagnostic(solverDiagnostic(error, netlist))] };
        }
      },
  };
