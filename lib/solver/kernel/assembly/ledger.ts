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
  values = allocateDoubles(3 * roundUp8(2 * sources) + roundUp8(gaps));
}

/** What each source gave from a through m to b, by Simpson's rule. */
export function bookSupplies(a: usize, m: usize, b: usize, span: f64): void {
  const rows = 2 * sources;
  const middle = offset(values, roundUp8(rows));
  const last = offset(middle, roundUp8(rows));
  product(topology.supplies, rows, a, values);
  product(topology.supplies, rows, m, middle);
  product(topology.supplies, rows, b, last);
  for (let k = 0; k < sources; k++) {
    const taken = powerOf(values, k) + 4 * powerOf(middle, k) + powerOf(last, k);
    const total = get(given, k) - (taken * span) / 6;
    set(given, k, total);
    if (total > get(mostGiven, k)) set(mostGiven, k, total);
  }
}

function powerOf(rows: usize, source: i32): f64 {
  return get(rows, 2 * source) * get(rows, 2 * source + 1);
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
