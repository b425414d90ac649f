// This file keeps the held values fresh.
import { evaluate } from './formulas';
import { heldValue } from './host';
import { CLOCK_REFRESH_BY, CLOCK_REFRESH_FROM, REFRESH_DUE } from './layout';
import { writeState } from './settings';
import { allocateDoubles, get, offset, set } from './sizes';
import { clock } from './topology';

/** Each held value has three doubles: its slot, its interval, and its formula or null. */
let holds: usize = 0;
let holdCount = 0;
let refreshTimes: usize = 0;
let fresh: usize = 0;

export function attachHolds(table: usize, count: i32, times: usize): void {
  holds = table;
  holdCount = count;
  refreshTimes = times;
  fresh = allocateDoubles(count);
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

/** Refreshes the held values that are older than this share of their interval. */
export function refreshHeldValues(time: f64, share: f64): void {
  for (let k = 0; k < holdCount; k++) {
    const hold = offset(holds, 3 * k);
    if (time >= get(refreshTimes, k) + share * get(hold, 1)) set(refreshTimes, k, time);
    if (get(refreshTimes, k) != time) continue;
    const value = get(hold, 2) != 0 ? evaluate(<usize>get(hold, 2)) : NaN;
    set(fresh, k, isFinite(value) ? value : heldValue(k));
  }
  for (let k = 0; k < holdCount; k++)
    if (get(refreshTimes, k) == time) writeState(<i32>get(holds, 3 * k), get(fresh, k));
  findNextRefresh();
}
