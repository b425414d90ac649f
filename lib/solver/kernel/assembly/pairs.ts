// Steps are taken in pairs, from a point a through m to b. This file takes a pair, and records it as
// far as the integration gets in it.
import { REFINEMENTS, transitionMatrix } from './dynamics';
import { accumulateState } from './energy-audit';
import { listSuspects } from './guards';
import { CLOCK_TIME } from './layout';
import { increment } from './packed';
import { limit, scan, setBisection, stepped } from './scan';
import { copy, get, movingWidth, set, stepOf } from './sizes';
import { clock, guardsOf, point, present, SIDE_POINT } from './topology';
import { flushPieces, interpolate, isTracingFinely, outputRows, recordParabola } from './trace';
import { evaluatePair, movingRows } from './watch';

/** The present pair has steps of this level, and is bisected down to the next at most. */
let level = 0;
let finest = 0;
/** A guard may leave its bounds in these halves of it. */
export let suspects = 0;
/** Its steps are longer than a decay that may still be under way. */
let isStretched = false;

/** Goes from a to b in two steps of `safeLevel`, or shorter ones near the limit. Returns their time. */
export function beginPair(
  a: usize,
  b: usize,
  start: f64,
  safeLevel: i32,
  lowestLevel: i32,
  stretches: bool = false,
): f64 {
  const m = point(2);
  const lowest = max(safeLevel - REFINEMENTS, lowestLevel);
  let taken = safeLevel;
  while (taken > lowest && start + stepOf(taken) >= limit) taken--;
  const matrix = inline.always(transitionMatrix(stepped, taken));
  increment(matrix, a, m);
  increment(matrix, m, b);
  evaluatePair(m, b);
  suspects = listSuspects(guardsOf(a), guardsOf(m), guardsOf(b), movingRows);
  level = taken;
  finest = lowest;
  isStretched = stretches;
  return stepOf(taken + 1);
}

/**
 * The present state lies at x, and `middle` at half of that on the parabola through a, m and b. This
 * moves `middle` to the cubic through all four, unless x is too near to 1 to tell of one.
 */
function interpolateCubic(out: usize, a: usize, m: usize, b: usize, x: f64, middle: usize): void {
  const gain = abs(x - 1) > 0.02 ? (x - 4) / (8 * (x - 1)) : 0;
  interpolate(out, a, m, b, x, movingWidth);
  for (let k = 0; k < movingWidth; k++)
    set(out, k, get(middle, k) + gain * (get(present, k) - get(out, k)));
}

/** Returns true if the integration stops in a pair. `isTraced` has it recorded up to there. */
function passThrough(a: usize, m: usize, b: usize, start: f64, halves: i32, isTraced: bool): bool {
  const span = stepOf(level + 1);
  const reachesLimit = start + span >= limit;
  // A stretched pair cannot be cut short by interpolation, since its decays fit no cubic.
  const isFine = isTraced && (isTracingFinely() || (isStretched && reachesLimit));
  const isPlain = !isFine && !reachesLimit && halves == 0;
  if (!isPlain) setBisection(finest, isFine);
  const stops = !isPlain && scan(a, m, b, start, level, halves);
  if (!isTraced || isFine) return stops;
  if (stops) recordUpToStop(a, m, b, start);
  else recordParabola(start, start + span, a, m, b, isStretched);
  return stops;
}

function recordUpToStop(a: usize, m: usize, b: usize, start: f64): void {
  const end = get(clock, CLOCK_TIME);
  const x = (end - start) / stepOf(level);
  if (x <= 0) return;
  interpolate(point(3), a, m, b, x / 2, movingWidth);
  interpolateCubic(point(4), a, m, b, x, point(3));
  recordParabola(start, end, a, point(4), present);
}

/** Returns true if the integration stops in the pair that `beginPair` took. */
export function endPair(a: usize, b: usize, start: f64, isRecorded: bool = false): bool {
  const m = point(2);
  const span = stepOf(level + 1);
  const stops = inline.always(
    passThrough(a, m, b, start, suspects, outputRows != 0 && !isRecorded),
  );
  const taken = stops ? get(clock, CLOCK_TIME) - start : span;
  if (stops) interpolate(point(3), a, m, b, taken / span, movingWidth);
  inline.always(accumulateState(stops ? point(3) : m, taken));
  return stops;
}

/**
 * Records from a state up to the limit, and leaves the state there as the present one. Both must lie within
 * the present pair, which it leaves as it is.
 */
export function recordAside(state: usize, start: f64): void {
  const a = point(SIDE_POINT);
  const m = point(SIDE_POINT + 1);
  const b = point(SIDE_POINT + 2);
  copy(a, state, movingWidth);
  increment(transitionMatrix(stepped, level), a, m);
  increment(transitionMatrix(stepped, level), m, b);
  if (!passThrough(a, m, b, start, 0, outputRows != 0)) copy(present, b, movingWidth);
  set(clock, CLOCK_TIME, limit);
  flushPieces();
}
