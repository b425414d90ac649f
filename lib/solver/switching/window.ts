import { justAfter } from '../functions';
import type { SkippedCycles, SwitchingEntry } from '../run';
import { delayed } from './skipped';

/** It runs from one time up to, but not including, another. */
export interface TimeWindow {
  readonly from: number;
  readonly to: number;
}

/** A skipped cycle that an edge of the window cuts is spelt out, so that counts stay exact. */
function skippedWithin(skipped: SkippedCycles, window: TimeWindow): SwitchingEntry[] {
  const { time, period, cycles, events } = skipped;
  const first = Math.max(Math.ceil((window.from - time) / period), 0);
  const end = Math.min(Math.floor((window.to - time) / period), cycles);
  const speltOut = (cycle: number): SwitchingEntry[] =>
    cycle >= 0 && cycle < cycles
      ? delayed(events, cycle * period).flatMap((event) => entriesWithin(event, window))
      : [];
  const whole = {
    ...skipped,
    time: time + first * period,
    cycles: end - first,
    events: delayed(events, first * period),
  };
  return [
    ...speltOut(first - 1),
    ...(end > first ? [whole] : []),
    ...(end >= first ? speltOut(end) : []),
  ];
}

/** Returns as much of an entry as lies in a window. One on an edge belongs to the time after it. */
export function entriesWithin(entry: SwitchingEntry, window: TimeWindow): SwitchingEntry[] {
  if (entry.type === 'skipped') return skippedWithin(entry, window);
  const time = justAfter(entry.time);
  return time >= window.from && time < window.to ? [entry] : [];
}
