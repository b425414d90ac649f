// While fast mode linearises a cycle, this file carries small deviations of the state through it. A
// deviation makes a comparator or a timer switch earlier or later, so each carries the delay of its last
// event with it. The knee of a diode needs no such care, since its current is continuous.
import { addScaled } from './dense';
import { CLOCK_CORNER, CLOCK_END, CLOCK_TIME, REPORT_CROSSED_ROW, STOP_AT_LIMIT } from './layout';
import { STOP_GUARD_CROSSED, STOP_WRONG_SEGMENTS } from './layout';
import { product, rowProduct } from './packed';
import { propagate } from './propagate';
import { allocateZeros, copy, get, getInteger, justAfter, moving, movingWidth } from './sizes';
import { offset, set, tick, width } from './sizes';
import { nextTime, nextTimerLength } from './timers';
import { clock, firstComparator, present, report, topology } from './topology';

/** So many deviations are followed. There are none while no cycle is linearised. */
export let deviationCount = 0;
let deviations: usize = 0;
/** For each of the last stops, a row has the delay of each deviation, and in its last place the time. */
let history: usize = 0;
let historyRows = 0;
let stops = 0;
let rates: usize = 0;

export function reserveSensitivity(): void {
  rates = allocateZeros(width << 3);
}

/** Follows `count` vectors of `width`, which must be fewer than that. It takes `rows` more for its notes. */
export function followDeviations(vectors: usize, count: i32, notes: usize, rows: i32): void {
  deviations = vectors;
  deviationCount = count;
  history = notes;
  historyRows = rows;
  stops = 1;
  memory.fill(history, 0, width << 3);
}

export function deviationAt(k: i32): usize {
  return offset(deviations, k * width);
}

/** What is written to a slot does not depend on what the cycle began with. */
export function clearDeviations(slot: i32): void {
  for (let k = 0; k < deviationCount; k++) set(deviationAt(k), slot, 0);
}

function delaysAt(stop: i32): usize {
  return offset(history, (stop % historyRows) * width);
}

function findCrossingDelays(delays: usize, row: i32): void {
  const slope = rowProduct(topology.guards, row, rates);
  for (let k = 0; slope != 0 && k < deviationCount; k++)
    set(delays, k, get(delays, k) - rowProduct(topology.guards, row, deviationAt(k)) / slope);
}

/** A timer runs out as much later as the event that started it. Anything else that is due is on time. */
function findTimedDelays(delays: usize, time: f64): void {
  const isFixed = min(get(clock, CLOCK_CORNER), get(clock, CLOCK_END)) <= justAfter(time);
  if (!isFixed && nextTime > justAfter(time)) return;
  memory.fill(delays, 0, width << 3);
  const started = isFixed ? NaN : time - nextTimerLength();
  for (let stop = max(stops - historyRows + 1, 1); stop < stops; stop++) {
    if (abs(get(delaysAt(stop), width - 1) - started) < tick / 4)
      return copy(delays, delaysAt(stop), width);
  }
}

/** An integration from `start` has stopped, and nothing has reacted yet. */
export function carryDeviations(reason: i32, start: f64): void {
  if (reason == STOP_WRONG_SEGMENTS) return;
  const time = get(clock, CLOCK_TIME);
  const before = delaysAt(stops - 1);
  const delays = delaysAt(stops);
  propagate(changetype<usize>(topology.dynamics), time - start, deviations, deviationCount);
  product(topology.dynamics.rates, moving, present, rates);
  copy(delays, before, width);
  if (reason == STOP_AT_LIMIT) findTimedDelays(delays, time);
  else if (reason == STOP_GUARD_CROSSED) {
    const row = getInteger(report, REPORT_CROSSED_ROW);
    if (getInteger(topology.ids, row) >= firstComparator) findCrossingDelays(delays, row);
  }
  // Each deviation runs on for as much longer as its interval lasts.
  for (let k = 0; k < deviationCount; k++) {
    const longer = get(delays, k) - get(before, k);
    if (longer != 0) addScaled(deviationAt(k), rates, longer, movingWidth);
  }
  set(delays, width - 1, time);
  stops++;
}
