// Follows one topology until a guard leaves its bounds or a time is reached.
import { allocate } from './arena';
import { addScaled } from './dense';
import { Dynamics, prepare, REFINEMENTS, reserveScratch, rung, safeLevel } from './dynamics';
import { crossedRow, crossedSide, earliestCrossing, FIRST_HALF, gatherBounds } from './guards';
import { anyOutOfBounds, forgive, highs, judge, lows, reserveGuards, SECOND_HALF } from './guards';
import { increment, product } from './packed';
import { allocateDoubles, copy, dependents, get, moving, offset, roundUp8, set } from './sizes';
import { capacitors, stepOf, tick, width } from './sizes';
import { flushPieces, interpolate, leafRows, recordFlat, recordPair } from './trace';
import { recordGap, recordParabola, reserveTrace } from './trace';

// Why a march ended, and the places in `clock` and `report`. `../index.ts` mirrors them.
const PAUSED = 0;
const REACHED = 1;
const CROSSED = 2;
const WRONG_SEGMENTS = 3;
const WRONG_LEVELS = 4;
const RUNAWAY = 5;
const TIME = 0;
const AGE = 1;
const LIMIT = 2;
const PAUSE = 3;

const HUGE = 1e15;
/** Instant modes that move a state by less, in volts or amps, only rearrange leakage currents. */
const TRIFLE = 5e-5;

@unmanaged
class Topology {
  dynamics: Dynamics;
  /** Packed rows: first those that move with time, then those that change only at events. */
  guards: usize;
  rows: i32;
  movingRows: i32;
  /** The guard of each row. */
  ids: usize;
  /** Packed rows that give the dependent capacitors' volts and inductors' amps. */
  constraints: usize;
  /** For each of those, a dense row: how the state moves as it jumps by one. */
  jumps: usize;
}

/** A point is a state vector followed by the values of the guards. */
let pointSize = 0;
let points: usize = 0;
/** The present point. */
let present: usize = 0;
/** What the dependent elements hold now. */
let stored: usize = 0;
let clock: usize = 0;
/** Whole numbers: a count and that many rows, or a row and a side. */
let report: usize = 0;
/** Guards from this one on belong to comparators, and those before it to devices. */
let firstComparator = 0;

let topology = changetype<Topology>(0);
let limit: f64 = 0;
let finest = 0;
let outcome = PAUSED;
/** The share of an inductor's kick, one tick long, that is recorded. */
let kickShare: f64 = 1;

export function softenKicks(seconds: f64): void {
  kickShare = min(tick / seconds, 1);
}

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
  present = point;
  stored = held;
  clock = times;
  report = results;
  firstComparator = deviceGuards;
  pointSize = width + roundUp8(guards + 1);
  points = allocateDoubles((REFINEMENTS + 6) * pointSize + roundUp8(dependents));
  reserveGuards(bounds, guards + 1);
  reserveScratch();
  reserveTrace(pieces, pieceDoubles, peaks);
}

export function newTopology(
  dynamics: usize,
  guards: usize,
  rows: i32,
  movingRows: i32,
  ids: usize,
  constraints: usize,
  jumps: usize,
): usize {
  const made = changetype<Topology>(allocate(offsetof<Topology>()));
  made.dynamics = changetype<Dynamics>(dynamics);
  made.guards = guards;
  made.rows = rows;
  made.movingRows = movingRows;
  made.ids = ids;
  made.constraints = constraints;
  made.jumps = jumps;
  return changetype<usize>(made);
}

function point(index: i32): usize {
  return offset(points, index * pointSize);
}

function guardsOf(at: usize): usize {
  return offset(at, width);
}

function step(from: usize, level: i32, to: usize, withGuards: bool): void {
  increment(rung(topology.dynamics, level), moving, from, to);
  if (withGuards) product(topology.guards, topology.movingRows, to, guardsOf(to));
}

/** Conserves charge and flux where the topology or a source has moved a dependent element. */
function jump(state: usize): void {
  const wanted = point(REFINEMENTS + 6);
  product(topology.constraints, dependents, state, wanted);
  for (let k = 0; k < dependents; k++) {
    const change = get(wanted, k) - get(stored, k);
    if (abs(change) <= 1e-13 * (1 + abs(get(stored, k)))) continue;
    addScaled(state, offset(topology.jumps, k * width), change, width);
    set(clock, AGE, 0);
  }
}

/** Reports the rows out of bounds whose guards lie in a range. */
function findViolations(values: usize, fromId: i32, toId: i32): bool {
  let count = 0;
  const rows = anyOutOfBounds(values, topology.rows) ? topology.rows : 0;
  for (let row = 0; row < rows; row++) {
    const value = get(values, row);
    if (value <= get(highs, row) && value >= get(lows, row)) continue;
    const id = load<i32>(topology.ids + (row << 2));
    if (id >= fromId && id < toId) store<i32>(report + (++count << 2), row);
  }
  store<i32>(report, count);
  if (count > 0) copy(guardsOf(present), values, roundUp8(topology.rows));
  return count > 0;
}

/** Ends the march inside two steps, at the first crossing or at the limit. False if neither is there. */
function stopWithin(a: usize, m: usize, b: usize, start: f64, half: f64, crossing: f64): bool {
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
  if (leafRows) recordPair(topology.dynamics, start, level, a, m, b, 0);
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
  step(a, level - 1, m, !safe);
  return scan(a, m, b, start, level - 1, depth + 1, safe);
}

function findWrongLevels(at: usize): bool {
  return findViolations(guardsOf(at), firstComparator, i32.MAX_VALUE);
}

/**
 * For a tick from a to b: leaves in `out` the state b with all but trifling instant modes undone.
 * Returns the last state that they move, or -1.
 */
function undoInstantModes(a: usize, b: usize, out: usize): i32 {
  let last = -1;
  step(b, 0, out, false);
  for (let k = 0; k < moving; k++) {
    const instant = 2 * get(b, k) - get(a, k) - get(out, k);
    const matters = abs(instant) > TRIFLE;
    set(out, k, get(b, k) - (matters ? instant : 0));
    if (matters) last = k;
  }
  return last;
}

/** True if a device is out of its segment at both points, and so whatever the instant modes do. */
function leavesSegment(m: usize, b: usize): bool {
  for (let row = 0; row < topology.movingRows; row++) {
    if (load<i32>(topology.ids + (row << 2)) >= firstComparator) continue;
    const waiting = get(guardsOf(m), row);
    const settled = get(guardsOf(b), row);
    if (min(waiting, settled) > get(highs, row) || max(waiting, settled) < get(lows, row))
      return true;
  }
  return false;
}

/**
 * Takes one tick, in which instant modes die away. In the first, comparators see only the modes that
 * move real charge or flux: a switch must catch an inductor's current, but not react to a glitch.
 */
function settle(a: usize, m: usize, b: usize, first: bool): bool {
  const start = get(clock, TIME);
  const rows = topology.movingRows;
  copy(guardsOf(b), guardsOf(a), pointSize - width);
  step(a, 0, b, true);
  if (first && (findWrongLevels(a) || findWrongLevels(b)) && undoInstantModes(a, b, m) >= 0) {
    product(topology.guards, topology.rows, m, guardsOf(m));
    if (!leavesSegment(m, b) && findWrongLevels(m)) {
      // The modes wait out the tick, so that switches which change within it change together.
      copy(present, m, width);
      set(clock, TIME, min(start + tick, limit));
      recordGap(start, get(clock, TIME));
      outcome = WRONG_LEVELS;
      return true;
    }
  }
  if (start + tick >= limit || anyOutOfBounds(guardsOf(b), rows)) {
    for (let k = 0; k < width + rows; k++) set(m, k, 0.5 * (get(a, k) + get(b, k)));
    const ids = first ? firstComparator : i32.MAX_VALUE;
    const crossing = earliestCrossing(guardsOf(a), guardsOf(m), guardsOf(b), rows, ids);
    if (stopWithin(a, m, b, start, 0.5 * tick, crossing)) {
      if (leafRows && get(clock, TIME) > start) recordCutTick(a, m, b, start);
      return true;
    }
  }
  set(clock, TIME, start + tick);
  set(clock, AGE, get(clock, AGE) + tick);
  if (leafRows) recordTick(a, m, b, start);
  return false;
}

function recordTick(a: usize, spare: usize, b: usize, start: f64): void {
  const soften = kickShare < 1 && undoInstantModes(a, b, spare) >= capacitors;
  increment(topology.dynamics.tickMean, moving, a, spare);
  for (let k = 0; soften && k < moving; k++)
    set(spare, k, get(b, k) + kickShare * (get(spare, k) - get(b, k)));
  recordFlat(start, get(clock, TIME), spare);
}

/**
 * The mean of a whole tick lies past the guard that cut it short. It is shown only if it carries
 * charge and no flux: an inductor's kick would show kilovolts that a diode has in fact caught.
 */
function recordCutTick(a: usize, spare: usize, b: usize, start: f64): void {
  const mover = outcome == CROSSED ? undoInstantModes(a, b, spare) : 0;
  if (outcome != CROSSED || (mover >= 0 && mover < capacitors)) recordTick(a, spare, b, start);
  else recordGap(start, get(clock, TIME));
}

function follow(): i32 {
  const dynamics = topology.dynamics;
  let a = point(0);
  let b = point(1);
  const m = point(2);
  if (dynamics.highest < 0) prepare(dynamics);
  for (;;) {
    const first = get(clock, AGE) == 0;
    const settling = get(clock, AGE) < dynamics.settling;
    if (!(first && settling) && findWrongLevels(a)) {
      copy(present, a, width);
      return WRONG_LEVELS;
    }
    if (!settling) break;
    if (settle(a, m, b, first)) return outcome;
    const spare = a;
    a = b;
    b = spare;
  }
  let time = get(clock, TIME);
  let age = get(clock, AGE);
  do {
    let level = safeLevel(dynamics, age);
    finest = max(level - REFINEMENTS, 0);
    while (level > finest && time + stepOf(level) >= limit) level--;
    step(a, level, m, true);
    step(m, level, b, true);
    if (scan(a, m, b, time, level, 0, false)) {
      set(clock, AGE, age + (get(clock, TIME) - time));
      return outcome;
    }
    time += stepOf(level + 1);
    age += stepOf(level + 1);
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
  topology = changetype<Topology>(current);
  limit = get(clock, LIMIT);
  const a = point(0);
  copy(a, present, width);
  if (dependents > 0) jump(a);
  gatherBounds(topology.ids, topology.rows);
  product(topology.guards, topology.rows, a, guardsOf(a));
  if (exempt >= 0) forgive(guardsOf(a), topology.rows, exempt, sure ? Infinity : 1e-4);
  if (findViolations(guardsOf(a), 0, firstComparator)) return WRONG_SEGMENTS;

  let result = REACHED;
  if (stay) {
    copy(present, a, width);
    if (findWrongLevels(a)) result = WRONG_LEVELS;
  } else {
    result = follow();
    flushPieces();
  }
  product(topology.constraints, dependents, present, stored);
  let size: f64 = 0;
  for (let k = 0; k < moving; k++) size += abs(get(present, k));
  return size < HUGE ? result : RUNAWAY;
}
