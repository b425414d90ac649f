import { massOf } from '../audit/audited-elements';
import { zeros } from '../memory/slab';
import type { SteppableEngine } from '../piecewise/steppable';
import type { Cycle } from './cycle';
import type { Forecast } from './forecast';

/**
 * A jump may leave unaccounted for these shares of the energy that it moves, and of all that is
 * stored.
 */
const SHARE_OF_MOVED = 3e-3;
const SHARE_OF_STORED = 2e-5;

export interface Jump {
  readonly base: Cycle;
  readonly landing: Cycle;
  readonly cycles: number;
}

export interface EnergyImbalance {
  /** For each independent store, this holds the joules that the jump leaves unaccounted for. */
  readonly missing: Float64Array;
  /** This is their sum, as a share of what is allowed. */
  readonly error: number;
}

/**
 * Returns the energy that a jump leaves unaccounted for. Measurements see the skipped cycles as
 * forecast, but tilted to meet the landing cycle as it was stepped. That tilt shows energy flowing
 * into each store, and whatever part of it the `correction` of the state does not put there is
 * missing.
 */
export function imbalanceOf(
  { energyAudit, system }: SteppableEngine,
  forecast: Forecast,
  { base, landing, cycles }: Jump,
  correction: Float64Array,
): EnergyImbalance {
  const missing = zeros(system.independents.length);
  const foreseen = forecast.deviation(cycles + 1);
  let total = 0;
  let allowed = Number.MIN_VALUE;
  for (let k = 0; k < missing.length; k++) {
    const mass = massOf(energyAudit.audited.stores[k]);
    const held = (mass * landing.last[k] ** 2) / 2;
    const gainTo = (level: number): number => (mass * level ** 2) / 2 - held;
    const tilt = (cycles * gainTo(base.first[k] + foreseen[k])) / 2;
    total += missing[k] = -tilt - gainTo(landing.last[k] + correction[k]);
    allowed += SHARE_OF_MOVED * Math.abs(gainTo(base.last[k])) + SHARE_OF_STORED * Math.abs(held);
  }
  return { missing, error: Math.abs(total) / allowed };
}

/** Adds the cycles that a jump has skipped to the energy audit. */
export function recordSkippedEnergy(
  { energyAudit }: SteppableEngine,
  { base, landing, cycles }: Jump,
  imbalance: EnergyImbalance,
): void {
  const between = (first: number, last: number): number => (cycles * (first + last)) / 2;
  const { supplied, missing } = energyAudit;
  energyAudit.addSkipped(cycles * base.period);
  for (let k = 0; k < supplied.length; k++)
    energyAudit.addSupplied(k, between(base.supplied[k], landing.supplied[k]));
  for (let k = 0; k < missing.length; k++)
    missing[k] += between(base.missing[k], landing.missing[k]) + (imbalance.missing[k] ?? 0);
}
