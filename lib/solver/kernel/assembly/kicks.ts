// A real switch takes some time to cut a current off. A run that judges stress records the kick of an
// ideal one only as high as it would be over that time: see `RunOptions.kickSpan`.
import { highestBlockedVolts } from './energy-audit';
import { CLOCK_TIME } from './layout';
import { get, tick } from './sizes';
import { clock } from './topology';

/** Only a current that has been cut off puts so many volts across a blocking element. */
const SOFTENED_KICK_VOLTS = 1e4;

/** Only this share of a kick that lasts one tick is recorded. */
export let kickShare: f64 = 1;
let kickStart: f64 = Infinity;

export function softenKicks(seconds: f64): void {
  kickShare = min(tick / seconds, 1);
}

/** Notes the start of a kick. It takes the state before any diode or clamp has reacted to it. */
export function noteKick(state: usize): void {
  if (kickShare == 1) return;
  const time = get(clock, CLOCK_TIME);
  if (!isWithinKick(time, time) && highestBlockedVolts(state) > SOFTENED_KICK_VOLTS)
    beginKick(time);
}

export function beginKick(time: f64): void {
  kickStart = time;
}

/**
 * True if a span lies within the time that a real switch would take. A clamp or an avalanche that
 * conducts only so briefly would not have been reached.
 */
export function isWithinKick(start: f64, end: f64): bool {
  return start >= kickStart && end < kickStart + tick / kickShare;
}
