import type { Compiled, Component } from '../netlist';
import type { PartProbes } from '../parts/kit/definition';
import type { Signal } from '../solver';

/** A supply is shorted if it gives this many times its usual current, and at least the amps below. */
const SHORTED_TIMES = 5;
/** Assumed: the fuse that is usual in a monitor, and a current that no DC input of one draws. */
const LEAST_SHORT_AMPS = { mains: 2, direct: 20 };

/** The parts that are in the circuit, each with its probes. */
export const probed = ({
  netlist,
  probesOf,
}: Compiled): { part: Component; probes: PartProbes }[] =>
  netlist.components.flatMap((part) => {
    const probes = probesOf(part.ref);
    return probes ? { part, probes } : [];
  });

/** A source of mains or of direct current. */
export interface Supply {
  readonly part: string;
  readonly isMains: boolean;
  /** Of the mains. */
  readonly period?: number;
  /** Its current. */
  readonly signal: Signal;
}

export const suppliesOf = (compiled: Compiled): Supply[] =>
  probed(compiled).flatMap(({ part: { ref, roles }, probes }) => {
    const { source } = roles;
    if (source?.shape !== 'mains' && source?.shape !== 'dc') return [];
    const period = source.shape === 'mains' ? 1 / source.frequency : undefined;
    return {
      part: ref,
      isMains: period !== undefined,
      period,
      signal: probes.current(source.plus),
    };
  });

export interface SupplyCurrent {
  readonly part: string;
  readonly isMains: boolean;
  /** RMS. */
  readonly amps: number;
}

export interface ShortedSupply {
  readonly part: string;
  readonly isMains: boolean;
  readonly quantity: string;
  readonly value: number;
  readonly limit: number;
  readonly unit: string;
}

/** The supplies that a fault shorts, from their currents with it and without it. */
export const shortedSupplies = (
  faulty: readonly SupplyCurrent[],
  normal: readonly SupplyCurrent[],
): ShortedSupply[] =>
  faulty.flatMap(({ part, isMains, amps }, k) => {
    const least = isMains ? LEAST_SHORT_AMPS.mains : LEAST_SHORT_AMPS.direct;
    const limit = Math.max(least, SHORTED_TIMES * normal[k].amps);
    return amps > limit
      ? { part, isMains, quantity: 'short-circuit current', value: amps, limit, unit: 'A' }
      : [];
  });
