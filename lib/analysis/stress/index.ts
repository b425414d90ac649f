import { definitionFor, type Compiled } from '../../netlist';
import { absoluteLimits, type Limit } from '../../parts/limits';
import { max, scale } from '../../solver/language';
import type { Measurement } from '../../solver/run';

export interface PartLimit extends Limit {
  /** The part's reference. */
  readonly part: string;
}

export interface TimeWindow {
  readonly from: number;
  /** Default: the end of the run. */
  readonly to?: number;
}

export interface StressWindows {
  /** In which peaks count. */
  readonly transient: TimeWindow;
  /** Over which means and RMS values are taken: whole periods of the mains and of the dimming. */
  readonly settled: TimeWindow;
}

export interface Overstress {
  readonly part: string;
  readonly quantity: string;
  readonly value: number;
  readonly limit: number;
}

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

/** With its spaces, it can be no name of a user's measurement. */
const nameOf = ({ part, quantity }: PartLimit): string => `stress ${part} ${quantity}`;

/** One for each limit, to add to `RunOptions.measurements`. */
export const stressMeasurements = (
  limits: readonly PartLimit[],
  windows: StressWindows,
): Measurement[] =>
  limits.map((limit) => ({
    name: nameOf(limit),
    ...(limit.reading === 'peak'
      ? { kind: 'max', signal: max(limit.signal, scale(limit.signal, -1)) }
      : { kind: limit.reading, signal: limit.signal }),
    ...(isPeak(limit) ? windows.transient : windows.settled),
  }));

/** The limits that the results of `stressMeasurements` pass, with no derating. */
export function overstressOf(
  limits: readonly PartLimit[],
  results: Readonly<Record<string, number | null>>,
): Overstress[] {
  return limits.flatMap((entry) => {
    const { part, quantity, limit, convert } = entry;
    const reading = results[nameOf(entry)];
    if (typeof reading !== 'number') return [];
    const value = convert ? convert(reading) : reading;
    return isPast(entry, value, limit) ? [{ part, quantity, value, limit }] : [];
  });
}
