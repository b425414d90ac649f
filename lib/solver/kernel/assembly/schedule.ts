// This file knows when the integration must next stop. Most timers change nothing but other logic. They
// are run in passing, so that the pair of steps in which they end need not be cut short.
import { CLOCK_CORNER, CLOCK_END, CLOCK_LIMIT, CLOCK_REFRESH_BY, CLOCK_REVIEW_BY } from './layout';
import { CLOCK_SUSPENSION_END, STOP_AT_LIMIT } from './layout';
import { publishLevels, settleQuietly } from './logic';
import { recordAside } from './pairs';
import { limit, setStepping, stepped } from './scan';
import { get, set, tick } from './sizes';
import { areStopsFollowed, beginInterval, noteSettled, tellOfStop } from './stops';
import { nextTime } from './timers';
import { clock, noteNewState, present } from './topology';
import { extendTrace, isPassingPiecesOn, outputRows } from './trace';

/** At this time something other than the logic is due. */
let due: f64 = 0;

export function earlier(time: f64, field: i32): f64 {
  const other = get(clock, field);
  return other < time ? other : time;
}

function limitToNextTimer(): void {
  set(clock, CLOCK_LIMIT, nextTime < due ? nextTime : due);
}

export function findLimit(): void {
  due = earlier(earlier(get(clock, CLOCK_CORNER), CLOCK_REFRESH_BY), CLOCK_REVIEW_BY);
  due = earlier(earlier(due, CLOCK_SUSPENSION_END), CLOCK_END);
  limitToNextTimer();
}

/** Records up to a timer and tells of it, as if the integration had stopped there. */
function showTimer(state: usize, start: f64): void {
  recordAside(state, start);
  noteNewState();
  tellOfStop(STOP_AT_LIMIT);
  beginInterval(limit);
  noteSettled(present);
}

/**
 * Moves the limit past the timers that end between `start` and `end`, up to the first that reaches the
 * circuit. No guard may cross in that pair of steps. Returns true if it has had to record the pair.
 */
export function passTimers(a: usize, start: f64, end: f64): bool {
  let recorded = start;
  let state = a;
  while (limit <= end && limit + tick < due) {
    if (areStopsFollowed() || isPassingPiecesOn()) {
      showTimer(state, recorded);
      recorded = limit;
      state = present;
    }
    if (!settleQuietly(limit)) break;
    publishLevels();
    limitToNextTimer();
    setStepping(stepped, get(clock, CLOCK_LIMIT));
    extendTrace(recorded, limit);
  }
  if (state == a) return false;
  const next = limit;
  setStepping(stepped, min(next, end));
  if (outputRows && limit > recorded) recordAside(state, recorded);
  setStepping(stepped, next);
  return true;
}
