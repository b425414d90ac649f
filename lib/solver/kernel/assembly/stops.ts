// This file tells of each stop to all who follow the stops: the switching log, and the deviations of a
// cycle that is linearised.
import { stopped } from './host';
import { CLOCK_TIME, STATUS_LOGGED } from './layout';
import { carryDeviations, deviationCount } from './sensitivity';
import { copy, get, getInteger, width } from './sizes';
import { clock, present, status } from './topology';

/** The interval that the next stop ends began at this time. */
let since: f64 = 0;
let settledState: usize = 0;
let hasSettled = false;

/**
 * Has each interval copy to `buffer` the state that it has once its stiff modes have died, or
 * its last state if it stops before that. The switching log reads it. A null pointer ends this.
 */
export function keepSettledState(buffer: usize): void {
  settledState = buffer;
}

export function areStopsFollowed(): bool {
  return deviationCount > 0 || getInteger(status, STATUS_LOGGED) != 0;
}

export function beginInterval(time: f64): void {
  since = time;
  hasSettled = false;
}

export function noteSettled(state: usize): void {
  if (settledState && !hasSettled) copy(settledState, state, width);
  hasSettled = true;
}

/** The present state is that of the stop, and nothing has reacted yet. */
export function tellOfStop(reason: i32): void {
  if (deviationCount > 0) carryDeviations(reason, since);
  if (getInteger(status, STATUS_LOGGED)) {
    if (get(clock, CLOCK_TIME) > since) noteSettled(present);
    stopped(reason, since);
  }
}
