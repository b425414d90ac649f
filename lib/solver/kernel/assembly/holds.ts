// This file keeps the held values fresh.
import { addScaled } from './dense';
import { evaluate } from './formulas';
import { heldValue } from './host';
import { CLOCK_REFRESH_BY, CLOCK_REFRESH_FROM, REFRESH_DUE } from './layout';
import { deviationAt, deviationCount } from './sensitivity';
import { changeState } from './settings';
import { allocateDoubles, copy, get, set, width } from './sizes';
import { clock, noteNewState, present } from './topology';

/** Each held value has three doubles: its slot, its interval, and its formula or null. */
let holds: usize = 0;
let holdCount = 0;
let refreshTimes: usize = 0;
let fresh: usize = 0;
/** These are the held values with a deviation, and the state without it. */
let deviated: usize = 0;
let nominal: usize = 0;

export function attachHolds(table: usize, count: i32, times: usize): void {
  holds = table;
  holdCount = count;
  refreshTimes = times;
  fresh = allocateDoubles(count);
  deviated = allocateDoubles(count);
  nominal = allocateDoubles(width);
}

export function findNextRefresh(): void {
  let from = Infinity;
  let by = Infinity;
  for (let k = 0; k < holdCount; k++) {
    const interval = get(holds, 3 * k + 1);
    from = min(from, get(refreshTimes, k) + REFRESH_DUE * interval);
    by = min(by, get(refreshTimes, k) + interval);
  }
  set(clock, CLOCK_REFRESH_FROM, from);
  set(clock, CLOCK_REFRESH_BY, by);
}

/** Works out the held values that are refreshed at a time. */
function evaluateHolds(time: f64, values: usize): void {
  for (let k = 0; k < holdCount; k++) {
    if (get(refreshTimes, k) != time) continue;
    const formula = <usize>get(holds, 3 * k + 2);
    const value = formula ? evaluate(formula) : NaN;
    set(values, k, isFinite(value) ? value : heldValue(k));
  }
}

/** The deviation of a refreshed value follows from its formula. */
function deviateHolds(time: f64): void {
  copy(nominal, present, width);
  for (let index = 0; index < deviationCount; index++) {
    const deviation = deviationAt(index);
    addScaled(present, deviation, 1, width);
    noteNewState();
    evaluateHolds(time, deviated);
    copy(present, nominal, width);
    for (let k = 0; k < holdCount; k++) {
      if (get(refreshTimes, k) == time)
        set(deviation, <i32>get(holds, 3 * k), get(deviated, k) - get(fresh, k));
    }
  }
  noteNewState();
}

/** Refreshes the held values that are older than this share of their interval. */
export function refreshHeldValues(time: f64, share: f64): void {
  for (let k = 0; k < holdCount; k++)
    if (time >= get(refreshTimes, k) + share * get(holds, 3 * k + 1)) set(refreshTimes, k, time);
  evaluateHolds(time, fresh);
  if (deviationCount > 0 && holdCount > 0) deviateHolds(time);
  for (let k = 0; k < holdCount; k++)
    if (get(refreshTimes, k) == time) changeState(<i32>get(holds, 3 * k), get(fresh, k));
  findNextRefresh();
}
