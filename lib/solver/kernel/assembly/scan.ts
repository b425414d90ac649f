// This file takes steps in pairs, from a point a through m to b, so that a parabola can be laid
// through each guard. It bisects a pair in which a guard may leave its bounds.
import { Dynamics, REFINEMENTS, transitionMatrix } from './dynamics';
import { accumulateState } from './energy-audit';
import { crossedRow, crossedSide, earliestCrossing, findSuspectHalves, FIRST_HALF } from './guards';
import { highs, isPairOut, lows, SECOND_HALF } from './guards';
import { CLOCK_TIME, REPORT_CROSSED_ROW, REPORT_CROSSED_SIDE } from './layout';
import { REPORT_VIOLATED_ROWS, REPORT_VIOLATION_COUNT, STOP_AT_LIMIT } from './layout';
import { STOP_GUARD_CROSSED, STOP_PAUSED } from './layout';
import { increment, product } from './packed';
import { copy, get, moving, roundUp8, set, stepOf, width } from './sizes';
import { clock, firstComparator, guardOfRow, guardsOf, point, present, report } from './topology';
import { topology } from './topology';
import { interpolate, outputRows, recordPair, recordParabola } from './trace';

/** When a scan stops the integration, it leaves the reason here. */
export let stopReason = STOP_PAUSED;
export let limit: f64 = 0;
let stepped = changetype<Dynamics>(0);
let finest = 0;

/** Sets whose matrices the next steps use, and the time at which they must stop. */
export function setStepping(dynamics: Dynamics, until: f64): void {
  stepped = dynamics;
  limit = until;
}

/** Takes one step, and leaves the guards' values at `to` as they were. */
export function stepState(from: usize, level: i32, to: usize): void {
  increment(inline.always(transitionMatrix(stepped, level)), moving, from, to);
}

/** Takes one step, and works out the guards' values after it. */
export function step(from: usize, level: i32, to: usize): void {
  inline.always(stepState(from, level, to));
  product(topology.guards, topology.movingRows, to, guardsOf(to));
}

function setReport(index: i32, value: i32): void {
  store<i32>(report + (index << 2), value);
}

/**
 * Reports the rows that are out of bounds, among the guards from `fromId` up to `toId`. Returns
 * true if there are any.
 */
export function findViolations(values: usize, fromId: i32, toId: i32): bool {
  let count = 0;
  const rows = topology.rows;
  for (let pair = 0; pair < rows; pair += 2) {
    if (!inline.always(isPairOut(values, pair))) continue;
    for (let row = pair; row < min(pair + 2, rows); row++) {
      const value = get(values, row);
      if (value <= get(highs, row) && value >= get(lows, row)) continue;
      const id = guardOfRow(row);
      if (id >= fromId && id < toId) setReport(REPORT_VIOLATED_ROWS + count++, row);
    }
  }
  setReport(REPORT_VIOLATION_COUNT, count);
  if (count > 0) copy(guardsOf(present), values, roundUp8(topology.rows));
  return count > 0;
}

export function findWrongComparators(at: usize): bool {
  return findViolations(guardsOf(at), firstComparator, i32.MAX_VALUE);
}

/**
 * Stops the integration inside a pair of steps, at the first crossing or at the time limit. Returns
 * false if neither lies in the pair.
 */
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
  stopReason = crossing < reached ? STOP_GUARD_CROSSED : STOP_AT_LIMIT;
  const end = stopReason == STOP_GUARD_CROSSED ? min(start + x * half, limit) : limit;
  setReport(REPORT_CROSSED_ROW, crossedRow);
  setReport(REPORT_CROSSED_SIDE, crossedSide);
  interpolate(present, a, m, b, x, width);
  set(clock, CLOCK_TIME, end);
  return true;
}

/**
 * Looks through two steps of `level` from `start`, and returns true if the integration stops in
 * them. `safe` says that no guard can cross there.
 */
function scan(
  a: usize,
  m: usize,
  b: usize,
  start: f64,
  level: i32,
  depth: i32 = 0,
  safe: bool = false,
): bool {
  const rows = topology.movingRows;
  const half = stepOf(level);
  const suspects = safe ? 0 : findSuspectHalves(guardsOf(a), guardsOf(m), guardsOf(b), rows);
  const inner = point(4 + depth);
  if (suspects != 0 || start + 2 * half >= limit) {
    if (level > finest) {
      return (
        scanHalf(a, inner, m, start, level, depth, !(suspects & FIRST_HALF)) ||
        scanHalf(m, inner, b, start + half, level, depth, !(suspects & SECOND_HALF))
      );
    }
    const crossing =
      suspects == 0
        ? Infinity
        : earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), rows, i32.MAX_VALUE);
    if (stopWithin(a, m, b, start, half, crossing)) {
      const end = get(clock, CLOCK_TIME);
      if (outputRows && end > start) {
        interpolate(inner, a, m, b, (0.5 * (end - start)) / half, width);
        recordParabola(start, end, a, inner, present);
      }
      return true;
    }
  }
  if (outputRows) recordPair(stepped, start, level, a, m, b);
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
  if (safe && !outputRows && start + stepOf(level) < limit) return false;
  inline.always(stepState(a, level - 1, m));
  if (!safe) product(topology.guards, topology.movingRows, m, guardsOf(m));
  return scan(a, m, b, start, level - 1, depth + 1, safe);
}

/**
 * Goes from a to b in two steps of `safeLevel`, or shorter ones near the limit, and bisects down to
 * `lowestLevel` at most. Returns the time that they took, or 0 if the integration has stopped in
 * them.
 */
export function takeStepPair(
  a: usize,
  b: usize,
  start: f64,
  safeLevel: i32,
  lowestLevel: i32,
): f64 {
  const m = point(2);
  let level = safeLevel;
  finest = max(level - REFINEMENTS, lowestLevel);
  while (level > finest && start + stepOf(level) >= limit) level--;
  inline.always(step(a, level, m));
  inline.always(step(m, level, b));
  const span = stepOf(level + 1);
  if (!scan(a, m, b, start, level)) {
    inline.always(accumulateState(m, span));
    return span;
  }
  const taken = get(clock, CLOCK_TIME) - start;
  const middle = point(3);
  interpolate(middle, a, m, b, taken / span, width);
  accumulateState(middle, taken);
  return 0;
}
