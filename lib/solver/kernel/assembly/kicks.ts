// A real switch takes some time to cut a current off. A run that judges stress records the kick of an
// ideal one only as high as it would be over that time: see `RunOptions.kickSpan`.
import { highestBlockedVolts } from './energy-audit';
import { CLOCK_TIME } from './layout';
import { get, tick } from './sizes';
import { clock } from './topology';

/** Only a current that has been cut off puts so many volts across a gap. */
const SOFTENED_KICK_VOLTS = 1e4;

/** The share of a kick, one tick long, that is recorded. */
export let kickShare: f64 = 1;
let kickStart: f64 = Infinity;

export function softenKicks(seconds: f64): void {
  kickShare = min(tick / seconds, 1);
}

/** Takes a state before any device has reacted to it. */
export function noteKick(state: usize): void {
  if (kickShare == 1) return;
  const time = get(clock, CLOCK_TIME);
  if (!isWithinKick(time, time) && highestBlockedVolts(state) > SOFTENED_KICK_VOLTS)
    kickStart = time;
}

/** A clamp or an avalanche that holds a kick so briefly would not have been reached. */
export function isWithinKick(start: f64, end: f64): bool {
  return start >= kickStart && end < kickStart + tick / kickShare;
}
