// This file looks for the topology that holds at one instant. Where that takes many rounds, the
// host's `TopologySearch` watches for a cycle.
import { cross, follow, highOf, lowOf, nonlinearityOf } from './bounds';
import { closeBatch, endSearch, endSuspension, watchForCycle } from './host';
import { BATCH, CLOCK_SEARCH_START, CLOCK_SUSPENSION_END, CLOCK_TIME } from './layout';
import { REPORT_VIOLATED_ROWS, REPORT_VIOLATION_COUNT, SIMULTANEOUS_ROUNDS } from './layout';
import { REPORT_CROSSED_ROW, STATUS_EVENTS, STATUS_ROUNDS, STATUS_SWITCHINGS } from './layout';
import { get, getInteger, set, setInteger, tick } from './sizes';
import { clock, firstComparator, guardsOf, present, report, status, topology } from './topology';

/** A knee below this voltage is taken for a breakdown. That affects only the order of the search. */
const BREAKDOWN_VOLTS = -20;
/** The guards of so many events at the end of a batch are named if the circuit chatters. */
const SUSPECT_EVENTS = 100;

let isHostWatching = false;

function countUp(field: i32): i32 {
  const count = getInteger(status, field) + 1;
  setInteger(status, field, count);
  return count;
}

/** True in the middle of a search, which a checkpoint could not hold. */
export function isSearching(): bool {
  return getInteger(status, STATUS_ROUNDS) > 0 || get(clock, CLOCK_SUSPENSION_END) < Infinity;
}

/** True once a search has taken so many rounds that it may be going in circles. */
export function isSearchLong(): bool {
  return getInteger(status, STATUS_ROUNDS) > SIMULTANEOUS_ROUNDS;
}

/** Call this after each integration that has taken time. A search is over once a tick has passed. */
export function noteProgress(time: f64, span: f64): void {
  if (time >= get(clock, CLOCK_SUSPENSION_END)) endSuspension();
  if (span < 0.99 * tick && time - get(clock, CLOCK_SEARCH_START) < 0.99 * tick) return;
  if (isHostWatching) endSearch();
  isHostWatching = false;
  setInteger(status, STATUS_ROUNDS, 0);
}

/**
 * Notes that a guard has left its bounds, at this instant or on the way to it. Returns true if the
 * search has restarted from far settings.
 */
export function noteViolation(guard: i32, side: i32): bool {
  if (getInteger(status, STATUS_ROUNDS) == 0)
    set(clock, CLOCK_SEARCH_START, get(clock, CLOCK_TIME));
  if (guard >= firstComparator || !nonlinearityOf(guard).isJunction) countUp(STATUS_SWITCHINGS);
  if (countUp(STATUS_EVENTS) >= BATCH - SUSPECT_EVENTS) closeBatch(guard);
  countUp(STATUS_ROUNDS);
  if (!isSearchLong()) return false;
  isHostWatching = true;
  return watchForCycle(guard, side);
}

export function crossedGuard(): i32 {
  return getInteger(topology.ids, getInteger(report, REPORT_CROSSED_ROW));
}

export function violationCount(): i32 {
  return getInteger(report, REPORT_VIOLATION_COUNT);
}

export function violatedGuard(k: i32): i32 {
  return getInteger(topology.ids, getInteger(report, REPORT_VIOLATED_ROWS + k));
}

function violatedValue(k: i32): f64 {
  return get(guardsOf(present), getInteger(report, REPORT_VIOLATED_ROWS + k));
}

function violatedSide(k: i32): i32 {
  return violatedValue(k) > highOf(violatedGuard(k)) ? 1 : -1;
}

function followAll(): void {
  for (let k = 0; k < violationCount(); k++) follow(violatedGuard(k), violatedValue(k));
}

/**
 * Moves all but those that would break down. A cut current puts every diode on its path out of
 * bounds, but a rectifier takes it over before anything breaks down.
 */
function followLikely(): void {
  let followed = 0;
  for (let k = 0; k < violationCount(); k++) {
    const low = lowOf(violatedGuard(k));
    if (violatedValue(k) < low && low < BREAKDOWN_VOLTS) continue;
    follow(violatedGuard(k), violatedValue(k));
    followed++;
  }
  if (followed == 0) followAll();
}

/** Moves the nonlinearities that were reported out of bounds to other segments. */
export function correctSegments(): void {
  let first = 0;
  for (let k = 1; k < violationCount(); k++) if (violatedGuard(k) < violatedGuard(first)) first = k;
  const guard = violatedGuard(first);
  const side = violatedSide(first);
  // Moving only the first nonlinearity, by one segment at a time, always ends if the circuit is
  // passive.
  if (getInteger(status, STATUS_ROUNDS) >= SIMULTANEOUS_ROUNDS) cross(guard, side);
  else followLikely();
  noteViolation(guard, side);
}

/** Sets the comparators that were reported as disagreeing with their inputs. */
export function correctComparators(): void {
  const side = violatedSide(0);
  followAll();
  noteViolation(violatedGuard(0), side);
}
