// While fast mode watches a cycle, this file notes at each stop what it takes to judge that cycle.
import { bounds, guardCount, highOf, lowOf, nonlinearityOf } from './bounds';
import { BOUND_HIGH, BOUND_LOW, BOUNDS_SIZE, CLOCK_TIME } from './layout';
import { STOP_AT_LIMIT, STOP_GUARD_CROSSED, STOP_PAUSED, STOP_WRONG_SEGMENTS } from './layout';
import { order } from './network';
import { product } from './packed';
import { crossedGuard, violatedGuard, violationCount } from './search';
import { allocateDoubles, allocateZeros, copy, get, getInteger, offset, roundUp8 } from './sizes';
import { set, setInteger, tick, width } from './sizes';
import { clock, firstComparator, present, topology } from './topology';

/** An interval shorter than this share of the cycle does not make it another kind of cycle. */
const BRIEF = 0.02;
/** A guard that is crossed in every cycle may drift by this share of its swing. */
const MOST_DRIFT = 0.2;
/**
 * Any other guard may drift by at least this share of its swing. Drift is seen only at the end of a
 * cycle, and says little about a bound that is near at another phase.
 */
const LEAST_DRIFT = 0.04;
const MOST_EQUATIONS = 64;
/** A stop takes about as long as this many pairs of steps. */
const PAIRS_IN_A_STOP = 3;

export let isNoting = false;
let period: f64 = 0;
/** Each guard has two pairs: its least value and negated value, and its least margins below and above. */
let extremes: usize = 0;
let crossed: usize = 0;
let sizes: usize = 0;
let lastState: usize = 0;
let values: usize = 0;
let equations: usize = 0;
let equationCount = 0;
let work = 0;

export function reserveCycleNotes(): void {
  extremes = allocateDoubles(4 * guardCount);
  crossed = allocateZeros(guardCount);
  sizes = allocateDoubles(width);
  lastState = allocateDoubles(width);
  values = allocateDoubles(roundUp8(guardCount));
  equations = allocateZeros(MOST_EQUATIONS << 2);
}

export function beginCycle(seconds: f64): void {
  isNoting = true;
  period = seconds;
  equationCount = work = 0;
  for (let k = 0; k < 4 * guardCount; k++) set(extremes, k, Infinity);
  memory.fill(crossed, 0, guardCount);
  memory.fill(sizes, 0, width << 3);
}

export function stopNoting(): void {
  isNoting = false;
}

export function notePair(): void {
  work++;
}

/** Returns the work that stepping the cycle has taken, in pairs of steps. */
export function workOfCycle(): i32 {
  return work;
}

/** Marks a guard, and the other guards of the same nonlinearity. */
export function markCrossed(guard: i32): void {
  if (guard >= firstComparator) return store<u8>(crossed + guard, 1);
  const owner = nonlinearityOf(guard);
  for (let k = 0; k < owner.operands; k++) store<u8>(crossed + owner.firstGuard + k, 1);
}

function noteEquation(): void {
  const equation = (<i32>(<i64>topology.dynamics.hash)) & 0x3fffffff;
  for (let k = 0; k < equationCount; k++) if (getInteger(equations, k) == equation) return;
  if (equationCount < MOST_EQUATIONS) setInteger(equations, equationCount++, equation);
}

function noteExtremes(): void {
  for (let k = 0; k < order; k++)
    if (abs(get(present, k)) > get(sizes, k)) set(sizes, k, abs(get(present, k)));
  product(topology.guards, topology.rows, present, values);
  const signs = f64x2(1, -1);
  for (let row = 0; row < topology.rows; row++) {
    const id = getInteger(topology.ids, row);
    const own = offset(extremes, 4 * id);
    const value = f64x2.mul(signs, v128.load64_splat(offset(values, row)));
    const range = offset(bounds, BOUNDS_SIZE * id);
    const margins = f64x2.sub(value, f64x2(get(range, BOUND_LOW), -get(range, BOUND_HIGH)));
    v128.store(own, f64x2.pmin(v128.load(own), value));
    v128.store(own, f64x2.pmin(v128.load(own, 16), margins), 16);
  }
}

/** An integration from `start` has stopped, and nothing has reacted yet. */
export function noteStop(reason: i32, start: f64): void {
  if (reason == STOP_PAUSED) return;
  work += PAIRS_IN_A_STOP;
  if (reason == STOP_GUARD_CROSSED) markCrossed(crossedGuard());
  else if (reason != STOP_AT_LIMIT)
    for (let k = 0; k < violationCount(); k++) markCrossed(violatedGuard(k));
  if (reason == STOP_WRONG_SEGMENTS) return;
  const span = get(clock, CLOCK_TIME) - start;
  copy(lastState, present, width);
  if (span > BRIEF * period) noteEquation();
  if (span > 2 * tick) noteExtremes();
}

/**
 * Writes the largest size of each of the circuit's own states, and for each guard how far it may drift
 * down and up. Returns a hash that is the same for cycles that spend their time in the same equations.
 */
export function endCycle(stateSizes: usize, margins: usize): i32 {
  copy(stateSizes, sizes, width);
  for (let guard = 0; guard < guardCount; guard++) {
    const own = offset(extremes, 4 * guard);
    const swing = max(-get(own, 1) - get(own, 0), 0);
    for (let side = 0; side < 2; side++) {
      const margin = load<u8>(crossed + guard)
        ? MOST_DRIFT * swing
        : max(get(own, 2 + side), LEAST_DRIFT * swing);
      set(margins, 2 * guard + side, margin);
    }
  }
  // Each skipped cycle must end in the segments that this one ended in. A diode's current, for
  // example, may not turn negative.
  product(topology.guards, topology.rows, lastState, values);
  for (let row = 0; row < topology.rows; row++) {
    const guard = getInteger(topology.ids, row);
    if (guard >= firstComparator) continue;
    set(margins, 2 * guard, min(get(margins, 2 * guard), get(values, row) - lowOf(guard)));
    set(margins, 2 * guard + 1, min(get(margins, 2 * guard + 1), highOf(guard) - get(values, row)));
  }
  // The equation at the end decides which states a cycle leaves free, however briefly it holds.
  let kind = <i32>((<i64>topology.dynamics.hash) >> 23);
  for (let k = 0; k < equationCount; k++) kind = (kind + getInteger(equations, k)) & 0x3fffffff;
  return kind;
}
