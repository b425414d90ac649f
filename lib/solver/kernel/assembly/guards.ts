// A guard is a linear function of the state that must stay between two bounds, such as the voltage
// of a diode. These functions look for a crossing in its values a, m and b, at the start, the
// middle and the end of a pair of steps.
import { allocate } from './arena';
import { BOUND_HIGH, BOUND_LOW } from './layout';
import { get, getInteger, offset, set, setInteger } from './sizes';
import { boundsOf, evaluateRow, guardOfRow, highs, lows } from './watch';

/** These bits mark the halves of a pair of steps in which a guard may leave its bounds. */
export const FIRST_HALF = 1;
export const SECOND_HALF = 2;

/**
 * `earliestCrossing` leaves the row here, or -1. The side is 1 for the upper bound and -1 for the
 * lower.
 */
export let crossedRow = -1;
export let crossedSide = 0;

/** While a pair of steps is bisected, only these rows are worked out. */
let suspectRows: usize = 0;
let suspectCount = 0;

export function reserveSuspects(guards: i32): void {
  suspectRows = allocate(guards << 2);
}

/** True if a row or the one after it is out of bounds. */
export function isPairOut(values: usize, row: i32): bool {
  const value = v128.load(offset(values, row));
  const above = f64x2.gt(value, v128.load(offset(highs, row)));
  return v128.any_true(v128.or(above, f64x2.lt(value, v128.load(offset(lows, row)))));
}

export function anyOutOfBounds(values: usize, rows: i32): bool {
  const least = lows;
  const greatest = highs;
  const end = (<usize>(rows & ~1)) << 3;
  let outside = f64x2.splat(0);
  for (let at: usize = 0; at < end; at += 16) {
    const value = v128.load(values + at);
    const above = f64x2.gt(value, v128.load(greatest + at));
    outside = v128.or(outside, v128.or(above, f64x2.lt(value, v128.load(least + at))));
  }
  const last = load<f64>(values + end);
  const isLastOut = last > load<f64>(greatest + end) || last < load<f64>(least + end);
  return v128.any_true(outside) || ((rows & 1) != 0 && isLastOut);
}

/**
 * Puts the guards from `fromId` up to `toId` back on their bounds, if they have passed them by no more
 * than this share of their size.
 */
export function clampToBounds(values: usize, rows: i32, fromId: i32, toId: i32, share: f64): void {
  for (let row = 0; row < rows; row++) {
    if (<u32>(guardOfRow(row) - fromId) >= <u32>(toId - fromId)) continue;
    const value = get(values, row);
    const inside = min(max(value, get(boundsOf(row), BOUND_LOW)), get(boundsOf(row), BOUND_HIGH));
    if (abs(value - inside) < share * (1 + abs(inside))) set(values, row, inside);
  }
}

/** Returns the halves in which one row may rise above an upper bound. */
function suspectHalvesOfRow(a: f64, m: f64, b: f64, bound: f64): i32 {
  let suspects = (m > bound ? FIRST_HALF : 0) | (b > bound ? SECOND_HALF : 0);
  // A curve that bulges, and is not plainly monotonic, may rise above all three points between
  // them.
  const bulge = m - 0.5 * (a + b);
  if (bulge <= 0 || abs(b - a) > 8 * bulge) return suspects;
  const near = bound - 0.5 * bulge;
  const startsOnBound = bound - a < 1e-3 * bulge;
  if (m > near || (a > near && !startsOnBound)) suspects |= FIRST_HALF;
  if (m > near || b > near) suspects |= SECOND_HALF;
  return suspects;
}

/** Returns a mask of a row and the next, for each that comes near a bound. */
function nearBounds(a: usize, m: usize, b: usize, row: i32): v128 {
  const half = f64x2.splat(0.5);
  const at = (<usize>row) << 3;
  const first = v128.load(a + at);
  const middle = v128.load(m + at);
  const last = v128.load(b + at);
  const bulge = f64x2.sub(middle, f64x2.mul(half, f64x2.add(first, last)));
  const margin = f64x2.mul(half, f64x2.abs(bulge));
  const top = f64x2.add(f64x2.pmax(f64x2.pmax(first, middle), last), margin);
  const bottom = f64x2.sub(f64x2.pmin(f64x2.pmin(first, middle), last), margin);
  return v128.or(f64x2.gt(top, v128.load(highs + at)), f64x2.lt(bottom, v128.load(lows + at)));
}

function suspectHalves(a: usize, m: usize, b: usize, row: i32): i32 {
  const first = get(a, row);
  const middle = get(m, row);
  const last = get(b, row);
  return (
    inline.always(suspectHalvesOfRow(first, middle, last, get(highs, row))) |
    inline.always(suspectHalvesOfRow(-first, -middle, -last, -get(lows, row)))
  );
}

/** Lists the rows that come near their bounds in a pair of steps, and returns the halves in which any may leave them. */
export function listSuspects(a: usize, m: usize, b: usize, rows: i32): i32 {
  let halves = 0;
  let count = 0;
  for (let pair = 0; pair < rows; pair += 2) {
    let near = i64x2.bitmask(inline.always(nearBounds(a, m, b, pair)));
    for (; near; near &= near - 1) {
      const row = pair + ctz(near);
      if (row == rows) break;
      setInteger(suspectRows, count++, row);
      halves |= suspectHalves(a, m, b, row);
    }
  }
  suspectCount = count;
  return halves;
}

/** Makes every row a suspect. */
export function suspectAll(rows: i32): void {
  for (let row = 0; row < rows; row++) setInteger(suspectRows, row, row);
  suspectCount = rows;
}

export function evaluateSuspects(at: usize): void {
  for (let k = 0; k < suspectCount; k++) evaluateRow(at, getInteger(suspectRows, k));
}

/** Returns the halves of a shorter pair in which a suspect may still leave its bounds. */
export function judgeSuspects(a: usize, m: usize, b: usize): i32 {
  let halves = 0;
  for (let k = 0; k < suspectCount; k++)
    halves |= suspectHalves(a, m, b, getInteger(suspectRows, k));
  return halves;
}

/**
 * Returns where in [0, 2] the parabola through a, m and b rises through `bound`. It returns
 * Infinity unless the parabola also passes `limit`, which is the bound with its slack.
 */
function exitOf(a: f64, m: f64, b: f64, bound: f64, limit: f64): f64 {
  const bend = 0.5 * (a + b) - m;
  const slope = m - a - bend;
  const peaksInside = bend < 0 && slope > 0 && slope < -4 * bend;
  const peak = peaksInside ? a - (slope * slope) / (4 * bend) : max(m, b);
  if (!(peak > limit)) return Infinity;
  // A guard that starts within its slack and does not come back crosses where the slack ends.
  const dips = bend > 0 && slope < 0 && a - (slope * slope) / (4 * bend) <= bound;
  const gap = (a <= bound || dips ? bound : limit) - a;
  const root = sqrt(max(slope * slope + 4 * bend * gap, 0));
  const x = slope > 0 ? (2 * gap) / (slope + root) : (root - slope) / (2 * bend);
  return x > 0 ? min(x, 2) : 0;
}

/** Returns the first place in [0, 2] at which a suspect leaves its bounds, or Infinity. */
export function earliestCrossing(a: usize, m: usize, b: usize, idsBelow: i32): f64 {
  let earliest = Infinity;
  crossedRow = -1;
  for (let k = 0; k < suspectCount; k++) {
    const row = getInteger(suspectRows, k);
    const first = get(a, row);
    const middle = get(m, row);
    const last = get(b, row);
    const reach = abs(middle - first) + abs(last - middle);
    const high = get(highs, row);
    const low = get(lows, row);
    if (middle + reach <= high && middle - reach >= low) continue;
    if (guardOfRow(row) >= idsBelow) continue;
    const up = exitOf(first, middle, last, get(boundsOf(row), BOUND_HIGH), high);
    const down = exitOf(-first, -middle, -last, -get(boundsOf(row), BOUND_LOW), -low);
    if (min(up, down) < earliest) {
      earliest = min(up, down);
      crossedRow = row;
      crossedSide = up < down ? 1 : -1;
    }
  }
  return earliest;
}
