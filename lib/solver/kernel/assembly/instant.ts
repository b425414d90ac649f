// Modes that die within a tick. Those that only rearrange leakage currents are ticked away. Those
// that move real charge or flux are an impulse, which is followed on a time scale of its own.
import { impulseLadder, REFINEMENTS } from './dynamics';
import { anyOutOfBounds, earliestCrossing, gatherBounds, highs, lows } from './guards';
import { kickShare, noteKick } from './kicks';
import { bookGaps, bookMissing, energyOf, independents } from './ledger';
import { increment, product } from './packed';
import { aim, findViolations, findWrongLevels, limit, outcome, step, stopWithin } from './scan';
import { takePair } from './scan';
import { capacitors, copy, get, levelOf, moving, set, tick, width } from './sizes';
import { AGE, clock, CROSSED, firstComparator, guardOfRow, guardsOf, point } from './topology';
import { pointSize, present, REACHED, TIME, topology, WRONG_LEVELS } from './topology';
import { beginImpulse, endImpulse, leafRows, recordFlat, recordGap } from './trace';

/** What `settle` returns if the march has not ended. */
export const GOES_ON = -1;

/** Instant modes that move a state by less, in volts or amps, only rearrange leakage currents. */
const TRIFLE = 5e-5;
/** A state that moves by less in a tick, and by less than this energy, is not followed through it. */
const LEAST_MOVE = 0.01;
const LEAST_JOULES = 1e-12;

/** No quick mode moves any state by more than a trifle. */
const CALM = -2;
/** A bend that changes by less than this share in a tick is a slow mode's. */
const SLOW_CHANGE = 0.02;

/** True if the last march ended in the middle of an impulse. */
let interrupted = false;

/** How a march sets out. A curve has no step at a knee, so passing one starts no impulse. */
const ABRUPT = 0;
const SMOOTH = 1;
const IN_IMPULSE = 2;

/** Asked once in each march. `passedKnee` if that is all that has happened since the last. */
export function onsetOf(passedKnee: bool): i32 {
  const onset = interrupted ? IN_IMPULSE : passedKnee ? SMOOTH : ABRUPT;
  interrupted = false;
  return onset;
}

/** How far the instant modes move each state, as `undoInstantModes` found it. */
function instantMoves(): usize {
  return point(4);
}

/** True if any state is more than a trifle off a straight line through three equally spaced points. */
function bends(a: usize, m: usize, b: usize): bool {
  let most = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>moving) << 3; at += 16) {
    const middle = v128.load(m + at);
    const ends = f64x2.add(v128.load(a + at), v128.load(b + at));
    most = f64x2.pmax(most, f64x2.abs(f64x2.sub(f64x2.add(middle, middle), ends)));
  }
  return v128.any_true(f64x2.gt(most, f64x2.splat(TRIFLE)));
}

/**
 * For a tick from a to b: leaves in `out` the state b with all but trifling instant modes undone.
 * Returns the last state that they move, or -1, or `CALM`.
 */
function undoInstantModes(a: usize, b: usize, out: usize): i32 {
  const later = point(3);
  const instants = instantMoves();
  let stepped = false;
  let last = -1;
  let calm = true;
  step(b, 0, out, false);
  if (!bends(a, b, out)) return CALM;
  for (let k = 0; k < moving; k++) {
    let instant = 2 * get(b, k) - get(a, k) - get(out, k);
    if (abs(instant) > TRIFLE) {
      if (!stepped) step(out, 0, later, false);
      stepped = true;
      // A slower mode bends the curve just as much in the next tick.
      const next = 2 * get(out, k) - get(b, k) - get(later, k);
      calm = calm && abs(next - instant) <= TRIFLE + SLOW_CHANGE * abs(instant);
      if (abs(next) > 0.55 * abs(instant)) instant = 0;
    }
    set(instants, k, instant);
    if (abs(instant) > TRIFLE) last = k;
  }
  if (calm && last < 0) return CALM;
  for (let k = 0; last >= 0 && k < moving; k++) {
    const instant = get(instants, k);
    set(out, k, get(b, k) - (abs(instant) > TRIFLE ? instant : 0));
  }
  return last;
}

/** True if the instant modes that were last found are worth following. */
function isImpulse(): bool {
  for (let k = 0; k < moving; k++) {
    const move = get(instantMoves(), k);
    if (abs(move) > LEAST_MOVE) return true;
    if (k < independents && abs(move) > TRIFLE && energyOf(k, move) > LEAST_JOULES) return true;
  }
  return false;
}

/** True if a device is out of its segment at both points, and so whatever the instant modes do. */
function leavesSegment(m: usize, b: usize): bool {
  for (let row = 0; row < topology.movingRows; row++) {
    if (guardOfRow(row) >= firstComparator) continue;
    const waiting = get(guardsOf(m), row);
    const settled = get(guardsOf(b), row);
    if (min(waiting, settled) > get(highs, row) || max(waiting, settled) < get(lows, row))
      return true;
  }
  return false;
}

/**
 * True if a comparator changes within the tick while an impulse waits at `m`. The impulse then
 * waits out the tick, so that switches which change within it change together.
 */
function waitForLevels(a: usize, m: usize, b: usize, resumed: bool): bool {
  if (!findWrongLevels(a) && !findWrongLevels(b)) return false;
  product(topology.guards, topology.rows, m, guardsOf(m));
  if (leavesSegment(m, b)) return false;
  // One that the impulse has just crossed lies on its bound at m, and must not be sent back.
  for (let row = 0; resumed && row < topology.movingRows; row++) {
    const first = get(guardsOf(a), row);
    const last = get(guardsOf(b), row);
    set(guardsOf(m), row, min(max(get(guardsOf(m), row), min(first, last)), max(first, last)));
  }
  if (!findWrongLevels(m)) return false;
  const start = get(clock, TIME);
  copy(present, m, width);
  set(clock, TIME, min(start + tick, limit));
  recordGap(start, get(clock, TIME));
  return true;
}

/** A comparator that only trifling modes have put out of bounds sits out an impulse. */
function ignoreGlitches(a: usize): void {
  for (let row = 0; row < topology.movingRows; row++) {
    const value = get(guardsOf(a), row);
    if (value <= get(highs, row) && value >= get(lows, row)) continue;
    set(lows, row, -Infinity);
    set(highs, row, Infinity);
  }
}

/**
 * Follows an impulse from a to b in steps that double, from the time constant of the quickest mode
 * up. A diode thus sees the voltage that a cut current drives before that current has died, and
 * each resistance takes its own share of the energy. Time counts from the impulse's start, since
 * the run's clock cannot tell such steps apart.
 */
function followImpulse(a: usize, b: usize, isKick: bool): i32 {
  const dynamics = topology.dynamics;
  const ladder = impulseLadder(dynamics);
  const origin = get(clock, TIME);
  const until = limit;
  const softened = isKick && kickShare < 1;
  bookGaps(a, origin);
  noteKick(a);
  ignoreGlitches(a);
  copy(present, a, width);
  aim(ladder, until - origin);
  beginImpulse(origin, softened);
  let age: f64 = 0;
  let span: f64;
  let level = ladder.base + REFINEMENTS + 1;
  do {
    span = takePair(a, b, age, level, ladder.base + 1);
    age += span;
    level = max(level, levelOf(age) - 1);
    copy(a, b, pointSize);
  } while (span > 0 && age < dynamics.settling);

  const ended = span == 0;
  const end = ended && outcome == REACHED ? until : origin + (ended ? get(clock, TIME) : age);
  endImpulse(softened && !ended ? end - tick : min(end, until));
  aim(dynamics, until);
  gatherBounds(topology.ids, topology.rows);
  set(clock, TIME, min(end, until));
  interrupted = ended && outcome == CROSSED;
  if (ended) return outcome;
  set(clock, AGE, age);
  if (softened && leafRows) recordTick(present, a, b, end - tick, kickShare);
  return GOES_ON;
}

/** Records the mean over a tick from a, with a share of its distance from the settled state b. */
function recordTick(a: usize, spare: usize, b: usize, start: f64, share: f64): void {
  increment(topology.dynamics.tickMean, moving, a, spare);
  for (let k = 0; share < 1 && k < moving; k++)
    set(spare, k, get(b, k) + share * (get(spare, k) - get(b, k)));
  recordFlat(start, get(clock, TIME), spare);
}

/**
 * True if a device leaves its segment between a and b by the slow drift alone, as when a small stray
 * inductance empties into an avalanche. Then b becomes the state at a's time with the trifles over,
 * so that this short stretch is stepped and recorded as any other.
 */
function driftsOut(a: usize, b: usize): bool {
  if (topology.dynamics.settling > tick || !driftsQuickly(a, b) || !anyDeviceOut(b)) return false;
  const settled = point(3);
  copy(settled, a, pointSize);
  step(b, 0, settled, false);
  for (let k = 0; k < moving; k++) {
    const straight = 2 * get(b, k) - get(settled, k);
    // A state that a slower mode bends does not lie on that line, and stays where it is.
    const isBent = abs(straight - get(a, k)) > TRIFLE && get(instantMoves(), k) == 0;
    set(settled, k, isBent ? get(a, k) : straight);
  }
  product(topology.guards, topology.movingRows, settled, guardsOf(settled));
  if (anyDeviceOut(settled)) return false;
  for (let k = 0; k < independents; k++) bookMissing(k, get(settled, k) - get(a, k), 0);
  copy(b, settled, pointSize);
  set(clock, AGE, tick);
  return true;
}

function anyDeviceOut(at: usize): bool {
  return findViolations(guardsOf(at), 0, firstComparator);
}

function driftsQuickly(from: usize, to: usize): bool {
  for (let k = 0; k < independents; k++)
    if (abs(get(to, k) - get(from, k)) > LEAST_MOVE) return true;
  return false;
}

/**
 * Goes from a to b, by one tick or to the end of an impulse. In the first tick after an event,
 * comparators see only an impulse: a switch must catch an inductor's current, but not react to a glitch.
 */
export function settle(a: usize, b: usize, first: bool, onset: i32): i32 {
  const start = get(clock, TIME);
  const rows = topology.movingRows;
  const m = point(2);
  copy(guardsOf(b), guardsOf(a), pointSize - width);
  step(a, 0, b, true);
  const isOut = anyOutOfBounds(guardsOf(b), rows);
  const settling = topology.dynamics.settling;
  const mover =
    first && (onset != SMOOTH || isOut || settling > 2 * tick) ? undoInstantModes(a, b, m) : -1;
  if (mover >= 0 && waitForLevels(a, m, b, onset == IN_IMPULSE)) return WRONG_LEVELS;
  if (mover >= 0 && isImpulse()) return followImpulse(a, b, mover >= capacitors);
  if (start + tick >= limit || isOut) {
    if (first && isOut && driftsOut(a, b)) return GOES_ON;
    for (let k = 0; k < width + rows; k++) set(m, k, 0.5 * (get(a, k) + get(b, k)));
    const ids = first ? firstComparator : i32.MAX_VALUE;
    const crossing = earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), rows, ids);
    if (stopWithin(a, m, b, start, 0.5 * tick, crossing)) {
      // The mean of a whole tick lies past the guard that cut it short.
      if (outcome == CROSSED) recordGap(start, get(clock, TIME));
      else if (leafRows && get(clock, TIME) > start) recordTick(a, m, b, start, 1);
      return outcome;
    }
  }
  for (let k = 0; mover >= 0 && k < independents; k++) bookMissing(k, get(instantMoves(), k), 0);
  set(clock, TIME, start + tick);
  // Modes that nothing has stirred need not be waited out.
  set(clock, AGE, mover == CALM ? settling : get(clock, AGE) + tick);
  if (leafRows) recordTick(a, m, b, start, 1);
  return GOES_ON;
}
