// This file looks through a pair of steps, from a point a through m to b, by laying a parabola through
// each guard. It bisects a pair in which a guard may leave its bounds.
import { Dynamics, transitionMatrix } from './dynamics';
import { crossedRow, crossedSide, earliestCrossing, evaluateSuspects, FIRST_HALF } from './guards';
import { anyOutOfBounds, isPairOut, judgeSuspects, SECOND_HALF } from './guards';
import { CLOCK_TIME, REPORT_CROSSED_ROW, REPORT_CROSSED_SIDE } from './layout';
import { REPORT_VIOLATED_ROWS, REPORT_VIOLATION_COUNT, STOP_AT_LIMIT } from './layout';
import { STOP_GUARD_CROSSED, STOP_PAUSED } from './layout';
import { increment } from './packed';
import { get, movingWidth, set, setInteger, stepOf } from './sizes';
import { clock, firstComparator, guardsOf, point, present, report } from './topology';
import { interpolate, recordPair, recordParabola } from './trace';
import { guardOfRow, highs, lows, topologyRowOf, watchedRows } from './watch';

/**
 * Bisection ends early if a pair's parabola meets each state at a quarter point to within these
 * shares of its change and of its size. The parabola of that half is then eight times closer.
 */
let shareOfChange = 1.6e-5;
let shareOfSize = 1e-7;
const LEAST_MISS = 1e-13;
/**
 * In fast mode a pair is not bisected at all if no state bends by more than these shares. What a
 * parabola then leaves out is about the square of the first.
 */
const BEND_OF_CHANGE = 0.01;
const BEND_OF_SIZE = 1e-4;
let isLoose = false;

/** Has events placed as closely as fast mode needs. They are looked for as carefully as before. */
export function placeEventsLoosely(): void {
  isLoose = true;
  shareOfChange = 2e-3;
  shareOfSize = 2e-6;
}

/** When a scan stops the integration, it leaves the reason here. */
export let stopReason = STOP_PAUSED;
export let limit: f64 = 0;
export let stepped = changetype<Dynamics>(0);
let finest = 0;
let isFine = false;

/** Sets whose matrices the next steps use, and the time at which they must stop. */
export function setStepping(dynamics: Dynamics, until: f64): void {
  stepped = dynamics;
  limit = until;
}

/** Sets the level down to which `scan` bisects, and whether it records the pieces on its way. */
export function setBisection(level: i32, records: bool): void {
  finest = level;
  isFine = records;
}

/** Takes one step, and leaves the guards' values at `to` as they were. */
export function stepState(from: usize, level: i32, to: usize): void {
  increment(inline.always(transitionMatrix(stepped, level)), from, to);
}

/**
 * Reports the rows that are out of bounds, among the guards from `fromId` up to `toId`. Returns
 * true if there are any.
 */
export function findViolations(values: usize, fromId: i32, toId: i32): bool {
  let count = 0;
  const rows = inline.always(anyOutOfBounds(values, watchedRows)) ? watchedRows : 0;
  for (let pair = 0; pair < rows; pair += 2) {
    if (!inline.always(isPairOut(values, pair))) continue;
    for (let row = pair; row < min(pair + 2, rows); row++) {
      const value = get(values, row);
      if (value <= get(highs, row) && value >= get(lows, row)) continue;
      const id = guardOfRow(row);
      if (id < fromId || id >= toId) continue;
      setInteger(report, REPORT_VIOLATED_ROWS + count++, topologyRowOf(row));
      set(guardsOf(present), topologyRowOf(row), value);
    }
  }
  setInteger(report, REPORT_VIOLATION_COUNT, count);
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
  if (crossing < reached) setInteger(report, REPORT_CROSSED_ROW, topologyRowOf(crossedRow));
  setInteger(report, REPORT_CROSSED_SIDE, crossedSide);
  interpolate(present, a, m, b, x, movingWidth);
  set(clock, CLOCK_TIME, end);
  return true;
}

/** True if the parabola through `near`, m and `far` passes through the point between the first two. */
function fitsParabola(near: usize, quarter: usize, m: usize, far: usize): bool {
  let misses = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>movingWidth) << 3; at += 16) {
    const middle = v128.load(m + at);
    const toNear = f64x2.sub(v128.load(near + at), middle);
    const toFar = f64x2.sub(v128.load(far + at), middle);
    const foreseen = f64x2.sub(
      f64x2.mul(f64x2.splat(0.375), toNear),
      f64x2.mul(f64x2.splat(0.125), toFar),
    );
    const miss = f64x2.sub(f64x2.sub(v128.load(quarter + at), middle), foreseen);
    const change = f64x2.add(f64x2.abs(toNear), f64x2.abs(toFar));
    const allowed = f64x2.add(
      f64x2.add(f64x2.mul(f64x2.splat(shareOfChange), change), f64x2.splat(LEAST_MISS)),
      f64x2.mul(f64x2.splat(shareOfSize), f64x2.abs(middle)),
    );
    misses = v128.or(misses, f64x2.gt(f64x2.abs(miss), allowed));
  }
  return !v128.any_true(misses);
}

function isNearlyStraight(a: usize, m: usize, b: usize): bool {
  let bent = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>movingWidth) << 3; at += 16) {
    const middle = v128.load(m + at);
    const before = f64x2.sub(middle, v128.load(a + at));
    const after = f64x2.sub(v128.load(b + at), middle);
    const allowed = f64x2.add(
      f64x2.mul(f64x2.splat(BEND_OF_CHANGE), f64x2.abs(f64x2.add(before, after))),
      f64x2.add(f64x2.mul(f64x2.splat(BEND_OF_SIZE), f64x2.abs(middle)), f64x2.splat(LEAST_MISS)),
    );
    bent = v128.or(bent, f64x2.gt(f64x2.abs(f64x2.sub(after, before)), allowed));
  }
  return !v128.any_true(bent);
}

/**
 * Looks through two steps of `level` from `start`, and returns true if the integration stops in
 * them. A guard may cross in the halves `suspects`, and `smooth` says that their parabola is close enough.
 */
export function scan(
  a: usize,
  m: usize,
  b: usize,
  start: f64,
  level: i32,
  suspects: i32,
  depth: i32 = 0,
  smooth: bool = false,
): bool {
  const half = stepOf(level);
  const inner = point(4 + depth);
  if (suspects != 0 || start + 2 * half >= limit) {
    if (level > finest && !smooth && !(isLoose && depth == 0 && isNearlyStraight(a, m, b))) {
      for (let which = FIRST_HALF; which <= SECOND_HALF; which++) {
        const isFirst = which == FIRST_HALF;
        const from = isFirst ? a : m;
        const begin = isFirst ? start : start + half;
        const isSafe = !(suspects & which);
        const isPlain = isSafe && begin + half < limit;
        if (isPlain && !isFine) continue;
        inline.always(stepState(from, level - 1, inner));
        const to = isFirst ? m : b;
        if (!isSafe) evaluateSuspects(inner);
        const halves = isSafe ? 0 : judgeSuspects(guardsOf(from), guardsOf(inner), guardsOf(to));
        const fits = !isPlain && fitsParabola(isFirst ? a : b, inner, m, isFirst ? b : a);
        if (scan(from, inner, to, begin, level - 1, halves, depth + 1, fits)) return true;
      }
      return false;
    }
    const crossing =
      suspects == 0
        ? Infinity
        : earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), i32.MAX_VALUE);
    if (stopWithin(a, m, b, start, half, crossing)) {
      const end = get(clock, CLOCK_TIME);
      if (isFine && end > start) {
        interpolate(inner, a, m, b, (0.5 * (end - start)) / half, movingWidth);
        recordParabola(start, end, a, inner, present);
      }
      return true;
    }
  }
  if (isFine) recordPair(stepped, start, level, a, m, b);
  return false;
}
