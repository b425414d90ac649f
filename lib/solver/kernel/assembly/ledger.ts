// Keeps the columns of the run's ledger, which `../../audit/ledger.ts` describes.
import { product } from './packed';
import { allocateDoubles, get, offset, roundUp8, set } from './sizes';
import { topology } from './topology';

/** The independent capacitors and inductors: the first states. */
export let independents = 0;
let sources = 0;
let gaps = 0;
let given: usize = 0;
let mostGiven: usize = 0;
let gapVolts: usize = 0;
let gapTimes: usize = 0;
let missing: usize = 0;
/** Farads or henries, of the independent stores and then of the dependent ones. */
let masses: usize = 0;
let values: usize = 0;

export function attachLedger(
  entries: usize,
  sourceCount: i32,
  gapCount: i32,
  storeMasses: usize,
  independentCount: i32,
): void {
  sources = sourceCount;
  gaps = gapCount;
  given = entries;
  mostGiven = offset(given, sources);
  gapVolts = offset(mostGiven, sources);
  gapTimes = offset(gapVolts, gaps);
  missing = offset(gapTimes, gaps);
  masses = storeMasses;
  independents = independentCount;
  values = allocateDoubles(roundUp8(2 * sources) + roundUp8(gaps));
}

/** What each source gave in a span, by its middle. That is enough for the scale of an error. */
export function bookSupplies(middle: usize, span: f64): void {
  product(topology.supplies, 2 * sources, middle, values);
  for (let k = 0; k < sources; k++) {
    const total = get(given, k) - get(values, 2 * k) * get(values, 2 * k + 1) * span;
    set(given, k, total);
    if (total > get(mostGiven, k)) set(mostGiven, k, total);
  }
}

export function highestGap(state: usize): f64 {
  product(topology.gaps, gaps, state, values);
  let highest: f64 = 0;
  for (let k = 0; k < gaps; k++) highest = max(highest, abs(get(values, k)));
  return highest;
}

/** Keeps the highest voltage across each gap. */
export function bookGaps(state: usize, time: f64): void {
  product(topology.gaps, gaps, state, values);
  for (let k = 0; k < gaps; k++) {
    const volts = abs(get(values, k));
    if (volts <= get(gapVolts, k)) continue;
    set(gapVolts, k, volts);
    set(gapTimes, k, time);
  }
}

/** A store has gone from one level to another along no trajectory that a measurement sees. */
export function bookMissing(store: i32, before: f64, after: f64): void {
  set(missing, store, get(missing, store) + energyOf(store, before) - energyOf(store, after));
}

export function energyOf(store: i32, level: f64): f64 {
  return 0.5 * get(masses, store) * level * level;
}
