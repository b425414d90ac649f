// Stiff modes are those that die within about a tick. If they only rearrange leakage currents,
// whole ticks are stepped over them. If they move real charge or flux they are an impulse, which is
// followed on a time scale of its own.
import { impulseDynamics, LONG_SETTLING, REFINEMENTS, tickMeanOf } from './dynamics';
import { energyOf, independents, recordBlockedVolts, recordMissing } from './energy-audit';
import { anyOutOfBounds, earliestCrossing, suspectAll } from './guards';
import { kickShare, noteKick } from './kicks';
import { CLOCK_ELAPSED, CLOCK_TIME, STOP_AT_LIMIT, STOP_GUARD_CROSSED } from './layout';
import { STOP_WRONG_COMPARATORS } from './layout';
import { increment } from './packed';
import { beginPair, endPair } from './pairs';
import { findViolations, findWrongComparators, limit, setStepping, stepState } from './scan';
import { stopReason, stopWithin } from './scan';
import { isSearchLong } from './search';
import {
  capacitors,
  get,
  levelOf,
  moving,
  movingWidth,
  set,
  stepOf,
  tick,
  TICK_LEVEL,
} from './sizes';
import { clock, copyState, firstComparator, guardsOf, point } from './topology';
import { present, topology } from './topology';
import {
  beginImpulse,
  endImpulse,
  outputRows,
  recordFlat,
  recordGap,
  recordParabola,
} from './trace';
import { copyPoint, evaluateGuards, gatherBounds, guardOfRow, highs, lows } from './watch';
import { movingRows } from './watch';

/** `stepStiffModes` returns this if the integration goes on. */
export const NOT_STOPPED = -1;

/**
 * Stiff modes that move a state by less than this, in volts or amps, only rearrange leakage
 * currents.
 */
const NEGLIGIBLE_MOVE = 5e-5;
/**
 * Stiff modes are an impulse if they move a state by more than this, or move more than this energy.
 */
const LEAST_MOVE = 0.01;
const LEAST_JOULES = 1e-12;

/** `undoStiffModes` returns this if no stiff mode moves any state noticeably. */
const NO_STIFF_MOTION = -2;
/** A second difference that changes by less than this share in a tick comes from a slow mode. */
const SLOW_CHANGE = 0.02;

/** It is true if the last integration stopped in the middle of an impulse. */
export let interrupted = false;

/**
 * An integration starts in one of these ways. A curve is continuous at a knee, so passing one is
 * smooth and starts no impulse.
 */
const ABRUPT = 0;
const SMOOTH = 1;
const IN_IMPULSE = 2;

/**
 * Returns how this integration starts. Call it once for each, with `passedKnee` true if passing a
 * knee is all that has happened since the last.
 */
export function onsetOf(passedKnee: bool): i32 {
  const onset = interrupted ? IN_IMPULSE : passedKnee ? SMOOTH : ABRUPT;
  interrupted = false;
  return onset;
}

/** Returns how far the stiff modes move each state, as `undoStiffModes` last found it. */
function stiffModeMoves(): usize {
  return point(4);
}

/** True if any state lies noticeably off a straight line through three equally spaced points. */
function bends(a: usize, m: usize, b: usize): bool {
  let most = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>moving) << 3; at += 16) {
    const middle = v128.load(m + at);
    const ends = f64x2.add(v128.load(a + at), v128.load(b + at));
    most = f64x2.pmax(most, f64x2.abs(f64x2.sub(f64x2.add(middle, middle), ends)));
  }
  return v128.any_true(f64x2.gt(most, f64x2.splat(NEGLIGIBLE_MOVE)));
}

/**
 * Takes a tick from a to b, and leaves in `out` the state b with the noticeable moves of stiff
 * modes undone. Returns the index of the last state that they move, or -1, or `NO_STIFF_MOTION`.
 */
function undoStiffModes(a: usize, b: usize, out: usize): i32 {
  const later = point(3);
  const stiffMoves = stiffModeMoves();
  let stepped = false;
  let last = -1;
  let isQuiet = true;
  stepState(b, TICK_LEVEL, out);
  if (!bends(a, b, out)) return NO_STIFF_MOTION;
  for (let k = 0; k < moving; k++) {
    let stiffMove = 2 * get(b, k) - get(a, k) - get(out, k);
    if (abs(stiffMove) > NEGLIGIBLE_MOVE) {
      if (!stepped) stepState(out, TICK_LEVEL, later);
      stepped = true;
      // A slower mode bends the curve just as much in the next tick.
      const next = 2 * get(out, k) - get(b, k) - get(later, k);
      isQuiet = isQuiet && abs(next - stiffMove) <= NEGLIGIBLE_MOVE + SLOW_CHANGE * abs(stiffMove);
      if (abs(next) > 0.55 * abs(stiffMove)) stiffMove = 0;
    }
    set(stiffMoves, k, stiffMove);
    if (abs(stiffMove) > NEGLIGIBLE_MOVE) last = k;
  }
  if (isQuiet && last < 0) return NO_STIFF_MOTION;
  for (let k = 0; last >= 0 && k < moving; k++) {
    const stiffMove = get(stiffMoves, k);
    set(out, k, get(b, k) - (abs(stiffMove) > NEGLIGIBLE_MOVE ? stiffMove : 0));
  }
  return last;
}

/** True if the stiff modes that were last found move enough to be followed as an impulse. */
function isImpulse(): bool {
  for (let k = 0; k < moving; k++) {
    const move = get(stiffModeMoves(), k);
    if (abs(move) > LEAST_MOVE) return true;
    if (k < independents && abs(move) > NEGLIGIBLE_MOVE && energyOf(k, move) > LEAST_JOULES)
      return true;
  }
  return false;
}

/**
 * True if a nonlinearity is out of its segment both before the stiff modes, at m, and after them,
 * at b.
 */
function exitsSegment(m: usize, b: usize): bool {
  for (let row = 0; row < movingRows; row++) {
    if (guardOfRow(row) >= firstComparator) continue;
    const beforeImpulse = get(guardsOf(m), row);
    const settled = get(guardsOf(b), row);
    if (
      min(beforeImpulse, settled) > get(highs, row) ||
      max(beforeImpulse, settled) < get(lows, row)
    )
      return true;
  }
  return false;
}

/**
 * True if a comparator changes within the tick while an impulse is about to start from `m`. The
 * impulse is then put off to the end of the tick, so that switches which change within one tick
 * change together.
 */
function waitForComparators(a: usize, m: usize, b: usize, resumed: bool): bool {
  if (!findWrongComparators(a) && !findWrongComparators(b)) return false;
  evaluateGuards(m, true);
  if (exitsSegment(m, b)) return false;
  // A guard that the impulse has just crossed lies on its bound at m, and must not be sent back.
  for (let row = 0; resumed && row < movingRows; row++) {
    const first = get(guardsOf(a), row);
    const last = get(guardsOf(b), row);
    set(guardsOf(m), row, min(max(get(guardsOf(m), row), min(first, last)), max(first, last)));
  }
  if (!findWrongComparators(m)) return false;
  const start = get(clock, CLOCK_TIME);
  copyState(present, m);
  set(clock, CLOCK_TIME, min(start + tick, limit));
  recordGap(start, get(clock, CLOCK_TIME));
  return true;
}

/**
 * Lifts the bounds of each comparator that only negligible modes have put out of bounds, for the
 * length of an impulse.
 */
function ignoreGlitches(a: usize): void {
  for (let row = 0; row < movingRows; row++) {
    const value = get(guardsOf(a), row);
    if (value <= get(highs, row) && value >= get(lows, row)) continue;
    set(lows, row, -Infinity);
    set(highs, row, Infinity);
  }
}

/**
 * Follows an impulse from a to b in steps that grow, from the time constant of the quickest mode
 * up. A diode thus sees the voltage that a cut current drives before that current has died, and
 * each resistance takes its own share of the energy. Time counts from the impulse's start, since
 * the run's clock cannot tell such steps apart.
 */
function followImpulse(a: usize, b: usize, isKick: bool): i32 {
  const dynamics = topology.dynamics;
  const fineDynamics = impulseDynamics(dynamics);
  const origin = get(clock, CLOCK_TIME);
  const until = limit;
  const softened = isKick && kickShare < 1;
  recordBlockedVolts(a, origin);
  noteKick(a);
  ignoreGlitches(a);
  copyState(present, a);
  setStepping(fineDynamics, until - origin);
  beginImpulse(origin, softened);
  let elapsed: f64 = 0;
  let span: f64;
  const top = levelOf(dynamics.settling) - 1;
  let level = min(fineDynamics.base + REFINEMENTS + 3, top);
  do {
    span = beginPair(a, b, elapsed, level, fineDynamics.base + 1);
    if (endPair(a, b, elapsed)) span = 0;
    elapsed += span;
    level = min(max(level, levelOf(elapsed) + 1), top);
    copyPoint(a, b);
  } while (span > 0 && elapsed < dynamics.settling);

  const ended = span == 0;
  const end =
    ended && stopReason == STOP_AT_LIMIT
      ? until
      : origin + (ended ? get(clock, CLOCK_TIME) : elapsed);
  endImpulse(softened && !ended ? end - tick : min(end, until));
  setStepping(dynamics, until);
  gatherBounds();
  set(clock, CLOCK_TIME, min(end, until));
  interrupted = ended && stopReason == STOP_GUARD_CROSSED;
  if (ended) return stopReason;
  set(clock, CLOCK_ELAPSED, elapsed);
  if (softened && outputRows) recordTick(present, a, b, end - tick, kickShare);
  return NOT_STOPPED;
}

/**
 * Records the mean over one tick from a. Only `share` of its distance from the settled state b is
 * kept.
 */
function recordTick(a: usize, spare: usize, b: usize, start: f64, share: f64 = 1): void {
  increment(tickMeanOf(topology.dynamics), a, spare);
  for (let k = 0; share < 1 && k < moving; k++)
    set(spare, k, get(b, k) + share * (get(spare, k) - get(b, k)));
  recordFlat(start, get(clock, CLOCK_TIME), spare);
}

/**
 * True if a nonlinearity leaves its segment between a and b through the slow modes alone, as when a
 * small stray inductance empties into an avalanche. Then b becomes the state at a's time with the
 * negligible stiff modes over, so that this short interval is stepped and recorded as any other.
 */
function driftsOut(a: usize, b: usize): bool {
  if (topology.dynamics.settling > tick || !driftsQuickly(a, b) || !anySegmentViolated(b))
    return false;
  const settled = point(3);
  copyPoint(settled, a);
  stepState(b, TICK_LEVEL, settled);
  for (let k = 0; k < moving; k++) {
    const straight = 2 * get(b, k) - get(settled, k);
    // A state that a slower mode bends does not lie on that line, and stays where it is.
    const isBent = abs(straight - get(a, k)) > NEGLIGIBLE_MOVE && get(stiffModeMoves(), k) == 0;
    // Windings that no longer agreed on their currents would put the difference through a leak.
    if (isBent && k >= capacitors && k < independents) return false;
    set(settled, k, isBent ? get(a, k) : straight);
  }
  evaluateGuards(settled);
  if (anySegmentViolated(settled)) return false;
  for (let k = 0; k < independents; k++) recordMissing(k, get(settled, k) - get(a, k), 0);
  copyPoint(b, settled);
  set(clock, CLOCK_ELAPSED, tick);
  return true;
}

function average(out: usize, a: usize, b: usize, count: i32): void {
  for (let k = 0; k < count; k++) set(out, k, 0.5 * (get(a, k) + get(b, k)));
}

function anySegmentViolated(at: usize): bool {
  return findViolations(guardsOf(at), 0, firstComparator);
}

function driftsQuickly(from: usize, to: usize): bool {
  for (let k = 0; k < independents; k++)
    if (abs(get(to, k) - get(from, k)) > LEAST_MOVE) return true;
  return false;
}

/**
 * Goes from a to b by as long again as has elapsed, through the tail of stiff modes that are no
 * impulse. Returns false, having taken no time, if anything happens on the way.
 */
function strideOverTail(a: usize, b: usize): bool {
  const start = get(clock, CLOCK_TIME);
  const elapsed = get(clock, CLOCK_ELAPSED);
  const dynamics = topology.dynamics;
  const level = min(levelOf(elapsed), dynamics.firstLevel);
  const span = stepOf(level);
  if (level < 1 || dynamics.settling <= LONG_SETTLING * tick || start + span >= limit) return false;
  stepState(a, level, b);
  evaluateGuards(b, true);
  if (anyOutOfBounds(guardsOf(b), movingRows)) return false;
  set(clock, CLOCK_TIME, start + span);
  set(clock, CLOCK_ELAPSED, elapsed + span);
  if (outputRows) {
    stepState(a, level - 1, point(2));
    recordParabola(start, start + span, a, point(2), b);
  }
  return true;
}

/**
 * Takes a tick from a to b in a topology that was guessed. Returns false, having taken no time,
 * unless its segments hold at b and no more than leakage currents have moved to make them hold.
 */
export function stepIntoGuess(a: usize, b: usize): bool {
  const start = get(clock, CLOCK_TIME);
  const settling = topology.dynamics.settling;
  const m = point(2);
  if (start + tick >= limit) return false;
  stepState(a, TICK_LEVEL, b);
  evaluateGuards(b, true);
  if (anySegmentViolated(b)) return false;
  const lastMoved = settling > 0 ? undoStiffModes(a, b, m) : NO_STIFF_MOTION;
  if (lastMoved >= 0) return false;
  set(clock, CLOCK_TIME, start + tick);
  set(clock, CLOCK_ELAPSED, lastMoved == NO_STIFF_MOTION ? max(settling, tick) : tick);
  recordGap(start, start + tick);
  return true;
}

/**
 * Goes from a to b, by one tick or to the end of an impulse. In the first tick after an event,
 * comparators respond only to an impulse: a switch must catch an inductor's current, but must not
 * react to a glitch.
 */
export function stepStiffModes(a: usize, b: usize, first: bool, onset: i32): i32 {
  if (!first && strideOverTail(a, b)) return NOT_STOPPED;
  const start = get(clock, CLOCK_TIME);
  const m = point(2);
  stepState(a, TICK_LEVEL, b);
  evaluateGuards(b, true);
  const isOut = anyOutOfBounds(guardsOf(b), movingRows);
  const settling = topology.dynamics.settling;
  const lastMoved =
    first && (onset != SMOOTH || isOut || settling > 2 * tick) ? undoStiffModes(a, b, m) : -1;
  if (lastMoved >= 0 && waitForComparators(a, m, b, onset == IN_IMPULSE))
    return STOP_WRONG_COMPARATORS;
  // Judged by the end of a tick, a diode could be sent back over the knee that the impulse drives it past.
  const isDisputed = first && onset == IN_IMPULSE && isOut && isSearchLong();
  if (isDisputed || (lastMoved >= 0 && isImpulse()))
    return followImpulse(a, b, lastMoved >= capacitors);
  if (start + tick >= limit || isOut) {
    if (first && isOut && driftsOut(a, b)) return NOT_STOPPED;
    average(m, a, b, movingWidth);
    average(guardsOf(m), guardsOf(a), guardsOf(b), movingRows);
    const ids = first ? firstComparator : i32.MAX_VALUE;
    suspectAll(movingRows);
    const crossing = earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), ids);
    if (stopWithin(a, m, b, start, 0.5 * tick, crossing)) {
      // If a guard cut the tick short, the mean of the whole tick lies past it, and is not
      // recorded.
      if (stopReason == STOP_GUARD_CROSSED) recordGap(start, get(clock, CLOCK_TIME));
      else if (outputRows && get(clock, CLOCK_TIME) > start) recordTick(a, m, b, start);
      return stopReason;
    }
  }
  for (let k = 0; lastMoved >= 0 && k < independents; k++)
    recordMissing(k, get(stiffModeMoves(), k), 0);
  set(clock, CLOCK_TIME, start + tick);
  // Stiff modes that nothing has excited need not be waited for.
  set(
    clock,
    CLOCK_ELAPSED,
    lastMoved == NO_STIFF_MOTION ? settling : get(clock, CLOCK_ELAPSED) + tick,
  );
  if (outputRows) recordTick(a, m, b, start);
  return NOT_STOPPED;
}
