// Follows one topology until a guard leaves its bounds or a time is reached.
import { addScaled } from './dense';
import { prepare, reserveScratch, safeLevel } from './dynamics';
import { forgive, gatherBounds, reserveGuards } from './guards';
import { GOES_ON, onsetOf, settle } from './instant';
import { isWithinKick, noteKick } from './kicks';
import { bookGaps, bookMissing, bookSupplies, independents } from './ledger';
import { product } from './packed';
import { aim, findViolations, findWrongLevels, outcome, takePair } from './scan';
import { copy, dependents, get, moving, offset, set, width } from './sizes';
import { AGE, clock, enter, firstComparator, guardsOf, LIMIT, PAUSE, PAUSED } from './topology';
import { point, present, REACHED, reservePoints, RUNAWAY, spareLevels, stored } from './topology';
import { TIME, topology, WRONG_LEVELS, WRONG_SEGMENTS } from './topology';
import { dropPieces, flushPieces, reserveTrace } from './trace';

const HUGE = 1e15;

export function attach(
  point: usize,
  held: usize,
  times: usize,
  results: usize,
  bounds: usize,
  guards: i32,
  deviceGuards: i32,
  pieces: usize,
  pieceDoubles: i32,
  peaks: usize,
): void {
  reservePoints(point, held, times, results, guards, deviceGuards);
  reserveGuards(bounds, guards + 1);
  reserveScratch();
  reserveTrace(pieces, pieceDoubles, peaks);
}

/**
 * Conserves charge and flux where the topology or a source has moved a dependent element. True if
 * one has moved.
 */
function jump(state: usize): bool {
  const wanted = spareLevels();
  let moved = false;
  product(topology.constraints, dependents, state, wanted);
  for (let k = 0; k < dependents; k++) {
    const change = get(wanted, k) - get(stored, k);
    if (abs(change) <= 1e-13 * (1 + abs(get(stored, k)))) continue;
    addScaled(state, offset(topology.jumps, k * width), change, width);
    set(clock, AGE, 0);
    moved = true;
  }
  return moved;
}

/** No resistance stands in the way of a jump, so no measurement sees the energy that it moves. */
function bookJump(after: usize): void {
  const levels = spareLevels();
  product(topology.constraints, dependents, after, levels);
  for (let k = 0; k < independents; k++) bookMissing(k, get(present, k), get(after, k));
  for (let k = 0; k < dependents; k++)
    bookMissing(independents + k, get(stored, k), get(levels, k));
}

function follow(onset: i32): i32 {
  const dynamics = topology.dynamics;
  let a = point(0);
  let b = point(1);
  if (dynamics.highest < 0) prepare(dynamics);
  aim(dynamics, get(clock, LIMIT));
  for (;;) {
    const first = get(clock, AGE) == 0;
    const settling = get(clock, AGE) < dynamics.settling;
    if (!(first && settling) && findWrongLevels(a)) {
      copy(present, a, width);
      return WRONG_LEVELS;
    }
    if (!settling) break;
    const result = settle(a, b, first, onset);
    if (result != GOES_ON) return result;
    const spare = a;
    a = b;
    b = spare;
  }
  let time = get(clock, TIME);
  let age = get(clock, AGE);
  bookGaps(a, time);
  do {
    const span = inline.always(takePair(a, b, time, safeLevel(dynamics, age), 0));
    if (span == 0) {
      set(clock, AGE, age + (get(clock, TIME) - time));
      return outcome;
    }
    time += span;
    age += span;
    const spare = a;
    a = b;
    b = spare;
  } while (time < get(clock, PAUSE));
  copy(present, a, width);
  set(clock, TIME, time);
  set(clock, AGE, age);
  return PAUSED;
}

/**
 * `exempt` is the guard that was just crossed, and so starts on its bound but for rounding; `sure` if
 * nothing else has changed. With `stay`, the march only checks the guards.
 * After WRONG_SEGMENTS the state is as it was.
 */
export function march(current: usize, exempt: i32, sure: bool, stay: bool): i32 {
  enter(current);
  const a = point(0);
  copy(a, present, width);
  const jumped = dependents > 0 && jump(a);
  gatherBounds(topology.ids, topology.rows);
  product(topology.guards, topology.rows, a, guardsOf(a));
  if (exempt >= 0) forgive(guardsOf(a), topology.rows, exempt, sure ? Infinity : 1e-4);
  if (findViolations(guardsOf(a), 0, firstComparator)) {
    noteKick(a);
    return WRONG_SEGMENTS;
  }

  let result = REACHED;
  if (stay) {
    copy(present, a, width);
    if (findWrongLevels(a)) result = WRONG_LEVELS;
  } else {
    if (jumped) bookJump(a);
    const start = get(clock, TIME);
    result = follow(onsetOf(sure && !jumped));
    if (isWithinKick(start, get(clock, TIME))) dropPieces(start, get(clock, TIME));
    flushPieces();
    bookSupplies();
  }
  product(topology.constraints, dependents, present, stored);
  let size: f64 = 0;
  for (let k = 0; k < moving; k++) size += abs(get(present, k));
  return size < HUGE ? result : RUNAWAY;
}
