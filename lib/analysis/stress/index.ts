import { definitionFor, type Compiled } from '../../netlist';
import { absoluteLimits } from '../../parts/kit/limits';
import type { Limit } from '../../parts/kit/definition';
import type { Summary } from '../summaries';

export interface PartLimit extends Limit {
  /** The part's reference. */
  readonly part: string;
}

export interface Overstress {
  readonly part: string;
  readonly quantity: string;
  readonly value: number;
  readonly limit: number;
  readonly unit: string;
}

/** No real switch cuts a current off quicker: its own capacitance takes the current over. */
export const KICK_SPAN = 2e-9;

/** Every stated rating and absolute maximum of the fitted parts. Empty if there is no circuit. */
export function limitsOf({ netlist, probesOf }: Compiled): PartLimit[] {
  return netlist.components.flatMap((component) => {
    const probes = probesOf(component.ref);
    if (!probes) return [];
    const { ref, values } = component;
    const definition = definitionFor(component);
    const { absoluteMaximum } = definition;
    return [
      ...(absoluteMaximum
        ? absoluteLimits(probes, absoluteMaximum, Number(values.thermalResistance))
        : []),
      ...(definition.limits?.(probes, values) ?? []),
    ].map((limit) => ({ ...limit, part: ref }));
  });
}

/** True for a limit that holds at every instant. */
export const isPeak = ({ reading }: Pick<Limit, 'reading'>): boolean =>
  reading !== 'avg' && reading !== 'rms';

export const isPast = ({ reading }: Limit, value: number, limit: number): boolean =>
  reading === 'min' ? value < limit : value > limit;

/** The limited quantity, from a summary of the limit's signal. */
export function valueOf(
  { reading, convert }: Pick<Limit, 'reading' | 'convert'>,
  summary: Summary,
): number {
  const { min, max, mean, rms } = summary;
  const value = { min, max, peak: Math.max(max, -min), avg: mean, rms }[reading];
  return convert ? convert(value) : value;
}

/** The limits that are passed, with no derating. */
export const overstressOf = (
  limits: readonly PartLimit[],
  summaryFor: (limit: PartLimit) => Summary,
): Overstress[] =>
  limits.flatMap((entry) => {
    const { part, quantity, limit, unit } = entry;
    const value = valueOf(entry, summaryFor(entry));
    return isPast(entry, value, limit) ? [{ part, quantity, value, limit, unit }] : [];
  });
