// Takes pairs of steps, and bisects a pair in which a guard may leave its bounds.
import { Dynamics, REFINEMENTS, rung } from './dynamics';
import { crossedRow, crossedSide, earliestCrossing, FIRST_HALF, highs, isPairOut } from './guards';
import { judge, lows, SECOND_HALF } from './guards';
import { accrue } from './ledger';
import { increment, product } from './packed';
import { copy, get, moving, roundUp8, set, stepOf, width } from './sizes';
import { clock, CROSSED, firstComparator, guardOfRow, guardsOf, PAUSED, point } from './topology';
import { present, REACHED, report, TIME, topology } from './topology';
import { interpolate, leafRows, recordPair, recordParabola } from './trace';

/** Why the last scan that ended a march did so. */
export let outcome = PAUSED;
export let limit: f64 = 0;
let ladder = changetype<Dynamics>(0);
let finest = 0;

/** Says which ladder the next steps take, and the time at which they must stop. */
export function aim(dynamics: Dynamics, until: f64): void {
  ladder = dynamics;
  limit = until;
}

export function step(from: usize, level: i32, to: usize, withGuards: bool): void {
  increment(inline.always(rung(ladder, level)), moving, from, to);
  if (withGuards) product(topology.guards, topology.movingRows, to, guardsOf(to));
}

/** Reports the rows out of bounds whose guards lie in a range. */
export function findViolations(values: usize, fromId: i32, toId: i32): bool {
  let count = 0;
  const rows = topology.rows;
  for (let pair = 0; pair < rows; pair += 2) {
    if (!inline.always(isPairOut(values, pair))) continue;
    for (let row = pair; row < min(pair + 2, rows); row++) {
      const value = get(values, row);
      if (value <= get(highs, row) && value >= get(lows, row)) continue;
      const id = guardOfRow(row);
      if (id >= fromId && id < toId) store<i32>(report + (++count << 2), row);
    }
  }
  store<i32>(report, count);
  if (count > 0) copy(guardsOf(present), values, roundUp8(topology.rows));
  return count > 0;
}

export function findWrongLevels(at: usize): bool {
  return findViolations(guardsOf(at), firstComparator, i32.MAX_VALUE);
}

/** Ends the march inside two steps, at the first crossing or at the limit. False if neither is there. */
export function stopWithin(
  a: usize,
  m: usize,
  b: usize,
  start: f64,
  half: f64,
  crossing: f64,
): bool {
  const reached = (limit - start) / half;
  const x = min(crossing, reached);
  if (x > 2) return false;
  outcome = crossing < reached ? CROSSED : REACHED;
  const end = outcome == CROSSED ? min(start + x * half, limit) : limit;
  store<i32>(report, crossedRow);
  store<i32>(report, crossedSide, 4);
  interpolate(present, a, m, b, x, width);
  set(clock, TIME, end);
  return true;
}

/** Looks through two steps of `level` from `start`. True if the march ends in them. */
function scan(a: usize, m: usize, b: usize, start: f64, level: i32, depth: i32, safe: bool): bool {
  const rows = topology.movingRows;
  const half = stepOf(level);
  const verdict = safe ? 0 : judge(guardsOf(a), guardsOf(m), guardsOf(b), rows);
  const inner = point(4 + depth);
  if (verdict != 0 || start + 2 * half >= limit) {
    if (level > finest) {
      return (
        scanHalf(a, inner, m, start, level, depth, !(verdict & FIRST_HALF)) ||
        scanHalf(m, inner, b, start + half, level, depth, !(verdict & SECOND_HALF))
      );
    }
    const crossing =
      verdict == 0
        ? Infinity
        : earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), rows, i32.MAX_VALUE);
    if (stopWithin(a, m, b, start, half, crossing)) {
      const end = get(clock, TIME);
      if (leafRows && end > start) {
        interpolate(inner, a, m, b, (0.5 * (end - start)) / half, width);
        recordParabola(start, end, a, inner, present);
      }
      return true;
    }
  }
  if (leafRows) recordPair(ladder, start, level, a, m, b, 0);
  return false;
}

function scanHalf(
  a: usize,
  m: usize,
  b: usize,
  start: f64,
  level: i32,
  depth: i32,
  safe: bool,
): bool {
  if (safe && !leafRows && start + stepOf(level) < limit) return false;
  inline.always(step(a, level - 1, m, !safe));
  return scan(a, m, b, start, level - 1, depth + 1, safe);
}

/**
 * Goes from a to b in two steps of `safeLevel`, or shorter ones near the limit, and bisects down to
 * `lowestLevel` at most. Returns the time that they took, or 0 if the march has ended in them.
 */
export function takePair(a: usize, b: usize, start: f64, safeLevel: i32, lowestLevel: i32): f64 {
  const m = point(2);
  let level = safeLevel;
  finest = max(level - REFINEMENTS, lowestLevel);
  while (level > finest && start + stepOf(level) >= limit) level--;
  inline.always(step(a, level, m, true));
  inline.always(step(m, level, b, true));
  const span = stepOf(level + 1);
  if (!scan(a, m, b, start, level, 0, false)) {
    inline.always(accrue(m, span));
    return span;
  }
  const taken = get(clock, TIME) - start;
  const middle = point(3);
  interpolate(middle, a, m, b, taken / span, width);
  accrue(middle, taken);
  return 0;
}
