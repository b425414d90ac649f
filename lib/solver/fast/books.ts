import { massOf } from '../audit/accounts';
import type { PiecewiseEngine } from '../piecewise/engine';
import type { Cycle } from './cycle';
import type { Forecast } from './forecast';

/**
 * Enters the cycles between `base` and `landing` in the ledger, once the state has been corrected.
 * Measurements see those cycles as forecast, tilted to meet the landing cycle as it was stepped. What
 * that tilt shows and the correction does not bring about is missing.
 */
export function bookSkipped(
  { ledger, system, space }: PiecewiseEngine,
  forecast: Forecast,
  { base, landing, cycles }: { base: Cycle; landing: Cycle; cycles: number },
): void {
  const between = (first: number, last: number): number => (cycles * (first + last)) / 2;
  const { given, missing, accounts } = ledger;
  ledger.skip(cycles * base.period);
  for (let k = 0; k < given.length; k++) ledger.give(k, between(base.given[k], landing.given[k]));
  for (let k = 0; k < missing.length; k++)
    missing[k] += between(base.missing[k], landing.missing[k]);
  const foreseen = forecast.deviation(cycles + 1);
  for (let k = 0; k < system.independents.length; k++) {
    const gainTo = (level: number): number =>
      (massOf(accounts.stores[k]) * (level ** 2 - landing.last[k] ** 2)) / 2;
    missing[k] -= between(0, gainTo(base.first[k] + foreseen[k])) + gainTo(space.state[k]);
  }
}
