// This file integrates in one topology, until a guard leaves its bounds or a set time is reached.
import { keepGuess } from './commutations';
import { notePair } from './cycle-notes';
import { addScaled } from './dense';
import { prepare, safeLevel } from './dynamics';
import { independents, recordBlockedVolts, recordMissing, recordSupplies } from './energy-audit';
import { clampToBounds } from './guards';
import { isWithinKick, noteKick } from './kicks';
import { CLOCK_ELAPSED, CLOCK_LIMIT, CLOCK_PAUSE, CLOCK_TIME, NO_GUARD } from './layout';
import { STOP_AT_LIMIT, STOP_DIVERGED, STOP_PAUSED, STOP_WRONG_COMPARATORS } from './layout';
import { STOP_WRONG_SEGMENTS } from './layout';
import { product } from './packed';
import { beginPair, endPair, suspects } from './pairs';
import { findViolations, findWrongComparators, setStepping, stopReason } from './scan';
import { limit } from './scan';
import { passTimers } from './schedule';
import { isSearchLong } from './search';
import { dependents, get, moving, movingWidth, offset, set, TICK_LEVEL } from './sizes';
import { stepOf, width } from './sizes';
import { NOT_STOPPED, onsetOf, stepIntoGuess, stepStiffModes } from './stiff-modes';
import { noteSettled } from './stops';
import { clock, copyState, firstComparator, guardsOf, noteNewState, point } from './topology';
import { present, shareFixedStates, spareDependents, stored, topology } from './topology';
import { dropPieces, flushPieces, outputRows } from './trace';
import { evaluateRows, selectWatch, watchedRows } from './watch';

const HUGE = 1e15;
/** A guard that was just crossed may start beyond its bound by this share of the bound. */
const MOST_CROSSING_MISS = 1e-4;

/**
 * The audit looks at the blocked voltages where a current may have been cut, and at each event that
 * follows the last change by a step of this level or more.
 */
let mayBeCut = false;
const QUIET_LEVEL = 20;

/**
 * Makes the state jump so that charge and flux are conserved, where a new topology or a source has
 * forced a dependent capacitor or inductor to another value. Returns true if it had to.
 */
function applyStateJump(state: usize): bool {
  const wanted = spareDependents();
  let moved = false;
  product(topology.constraints, dependents, state, wanted);
  for (let k = 0; k < dependents; k++) {
    const change = get(wanted, k) - get(stored, k);
    if (abs(change) <= 1e-13 * (1 + abs(get(stored, k)))) continue;
    addScaled(state, offset(topology.jumps, k * width), change, movingWidth);
    set(clock, CLOCK_ELAPSED, 0);
    moved = true;
  }
  return moved;
}

/** A state jump passes through no resistance, so no measurement sees the energy that it moves. */
function recordJumpEnergy(after: usize): void {
  const levels = spareDependents();
  product(topology.constraints, dependents, after, levels);
  for (let k = 0; k < independents; k++) recordMissing(k, get(present, k), get(after, k));
  for (let k = 0; k < dependents; k++)
    recordMissing(independents + k, get(stored, k), get(levels, k));
}

function beginStepping(): void {
  const dynamics = topology.dynamics;
  if (dynamics.highest < 0) prepare(dynamics, outputRows != 0);
  setStepping(dynamics, get(clock, CLOCK_LIMIT));
}

/** Integrates from a, with b as its second point. */
function integrate(a: usize, b: usize, onset: i32): i32 {
  const dynamics = topology.dynamics;
  for (;;) {
    const first = get(clock, CLOCK_ELAPSED) == 0;
    const settling = get(clock, CLOCK_ELAPSED) < dynamics.settling;
    if (!(first && settling) && findWrongComparators(a)) {
      copyState(present, a);
      return STOP_WRONG_COMPARATORS;
    }
    if (!settling) break;
    const result = stepStiffModes(a, b, first, onset);
    if (result != NOT_STOPPED) return result;
    const spare = a;
    a = b;
    b = spare;
  }
  let time = get(clock, CLOCK_TIME);
  let elapsed = get(clock, CLOCK_ELAPSED);
  if (mayBeCut || elapsed >= stepOf(QUIET_LEVEL)) recordBlockedVolts(a, time);
  mayBeCut = false;
  noteSettled(a);
  let level = 0;
  do {
    level = inline.always(safeLevel(dynamics, elapsed, level));
    const isStretched = level > dynamics.firstLevel && stepOf(level + 1) > elapsed;
    const span = inline.always(beginPair(a, b, time, level, TICK_LEVEL, isStretched));
    notePair();
    const isRecorded = suspects == 0 && limit <= time + span && passTimers(a, time, time + span);
    if (inline.always(endPair(a, b, time, isRecorded))) {
      set(clock, CLOCK_ELAPSED, elapsed + (get(clock, CLOCK_TIME) - time));
      return stopReason;
    }
    time += span;
    elapsed += span;
    const spare = a;
    a = b;
    b = spare;
  } while (time < get(clock, CLOCK_PAUSE));
  copyState(present, a);
  set(clock, CLOCK_TIME, time);
  set(clock, CLOCK_ELAPSED, elapsed);
  return STOP_PAUSED;
}

/** True if a state jump was needed to make the state fit the topology that was last entered. */
let jumped = false;

/**
 * Enters the selected topology, and leaves the state at which it starts in point 0. Returns false, with the
 * present state untouched, if a nonlinearity is outside its segment there.
 */
function enterTopology(justCrossedGuard: i32, onlyPassedKnee: bool): bool {
  const a = point(0);
  copyState(a, present);
  jumped = dependents > 0 && applyStateJump(a);
  selectWatch(a);
  evaluateRows(a);
  if (justCrossedGuard != NO_GUARD) {
    const allowedMiss = onlyPassedKnee ? Infinity : MOST_CROSSING_MISS;
    clampToBounds(guardsOf(a), watchedRows, justCrossedGuard, justCrossedGuard + 1, allowedMiss);
  }
  // Diodes in parallel may share a knee, and rounding would have each send the other back.
  if (onlyPassedKnee && isSearchLong())
    clampToBounds(guardsOf(a), watchedRows, 0, firstComparator, MOST_CROSSING_MISS);
  if (!findViolations(guardsOf(a), 0, firstComparator)) return true;
  noteKick(a);
  return false;
}

/** Brings the dependent stores up to date, and returns `reason` unless the state has diverged. */
function finish(reason: i32): i32 {
  noteNewState();
  if (dependents > 0) product(topology.constraints, dependents, present, stored);
  let size: f64 = 0;
  for (let k = 0; k < moving; k++) size += abs(get(present, k));
  return size < HUGE ? reason : STOP_DIVERGED;
}

/** Tests the present state against the guards of the selected topology, and takes no step. */
export function checkGuards(): i32 {
  shareFixedStates();
  if (!enterTopology(NO_GUARD, false)) return STOP_WRONG_SEGMENTS;
  copyState(present, point(0));
  return finish(findWrongComparators(point(0)) ? STOP_WRONG_COMPARATORS : STOP_AT_LIMIT);
}

/** Integrates from a, which is the point 0 or 1, and ends the integration that began at `start`. */
function integrateFromPoint(a: i32, start: f64, onset: i32): i32 {
  const reason = integrate(point(a), point(1 - a), onset);
  if (isWithinKick(start, get(clock, CLOCK_TIME))) dropPieces(start, get(clock, CLOCK_TIME));
  flushPieces();
  recordSupplies();
  return finish(reason);
}

/**
 * Integrates in one topology until the next event, and returns the reason for the stop.
 * `justCrossedGuard` starts on its bound, so rounding must not send it back. `onlyPassedKnee` says
 * that this crossing, from one segment to the next, is all that has happened since the last call.
 */
export function integrateToEvent(justCrossedGuard: i32, onlyPassedKnee: bool): i32 {
  if (!enterTopology(justCrossedGuard, onlyPassedKnee)) return STOP_WRONG_SEGMENTS;
  if (jumped) recordJumpEnergy(point(0));
  if (!onlyPassedKnee && get(clock, CLOCK_ELAPSED) == 0) mayBeCut = true;
  beginStepping();
  return integrateFromPoint(0, get(clock, CLOCK_TIME), onsetOf(onlyPassedKnee && !jumped));
}

/**
 * Does the same in a topology that was guessed. A diode that was guessed to conduct starts on its bound,
 * so only a step shows whether the guess fits. If not, this returns `NOT_STOPPED` and has changed nothing.
 */
export function integrateGuess(): i32 {
  const start = get(clock, CLOCK_TIME);
  copyState(point(0), present);
  if (dependents > 0 && applyStateJump(point(0))) return NOT_STOPPED;
  selectWatch(point(0));
  beginStepping();
  if (!stepIntoGuess(point(0), point(1))) return NOT_STOPPED;
  keepGuess();
  mayBeCut = true;
  return integrateFromPoint(1, start, onsetOf(false));
}
