// Keeps the columns of the run's ledger, which `../../audit/ledger.ts` describes.
import { product } from './packed';
import { allocateDoubles, get, offset, roundUp8, set, width } from './sizes';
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
/** The integral of the state over the time that has not been booked. */
let accrued: usize = 0;
let accruedSeconds: f64 = 0;
/** The means of a sine over a longer time would say nothing of its power. */
let longestAccrual: f64 = Infinity;

export function attachLedger(
  entries: usize,
  sourceCount: i32,
  gapCount: i32,
  storeMasses: usize,
  independentCount: i32,
  mostSeconds: f64,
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
  longestAccrual = mostSeconds;
  accrued = allocateDoubles(width);
  values = allocateDoubles(roundUp8(2 * sources) + roundUp8(gaps));
}

/** Adds a span to what `bookSupplies` will book, by the state in its middle. */
export function accrue(middle: usize, span: f64): void {
  const weight = f64x2.splat(span);
  for (let at: usize = 0; at < (<usize>width) << 3; at += 16) {
    const share = f64x2.mul(weight, v128.load(middle + at));
    v128.store(accrued + at, f64x2.add(v128.load(accrued + at), share));
  }
  accruedSeconds += span;
  if (accruedSeconds > longestAccrual) bookSupplies();
}

/** What each source gave, as its mean volts times its mean amps. That is enough for the scale of an error. */
export function bookSupplies(): void {
  if (accruedSeconds == 0) return;
  product(topology.supplies, 2 * sources, accrued, values);
  for (let k = 0; k < sources; k++) {
    const total = get(given, k) - (get(values, 2 * k) * get(values, 2 * k + 1)) / accruedSeconds;
    set(given, k, total);
    if (total > get(mostGiven, k)) set(mostGiven, k, total);
  }
  for (let at: usize = 0; at < (<usize>width) << 3; at += 16)
    v128.store(accrued + at, f64x2.splat(0));
  accruedSeconds = 0;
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
