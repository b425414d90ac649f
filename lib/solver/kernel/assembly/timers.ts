// This file keeps the conditions that change of their own accord: timers, clocks and time spans.
import { CLOCK, SPAN, TIMER } from './layout';
import { allocateZeros, get, getInteger, justAfter, set, setInteger } from './sizes';

@unmanaged
class Timed {
  /** A timer has a `length`. A span lasts from `start` to `end`. A clock first rises at `start`. */
  start: f64;
  length: f64;
  /** For a clock, this is the time within its period at which it falls. */
  end: f64;
  kind: i32;
  condition: i32;
}

/** At this time a timer, a clock or a time span next changes. */
export let nextTime: f64 = Infinity;
/** These two are as in `LogicState`, with an entry for each condition. */
let deadlines: usize = 0;
let remaining: usize = 0;
let table: usize = 0;
let count = 0;
/** For each condition that is timed, this holds its place in the table. */
let places: usize = 0;
/** This has a bit for each place that has a deadline. */
let running: usize = 0;
/** `expireTimers` lists each condition whose time has come here, as twice its index plus its level. */
export let expired: usize = 0;

export function attachTimers(ends: usize, rests: usize, conditions: i32, timed: i32): void {
  deadlines = ends;
  remaining = rests;
  count = timed;
  table = allocateZeros(timed * <i32>offsetof<Timed>());
  places = allocateZeros(conditions << 2);
  expired = allocateZeros(timed << 2);
  running = allocateZeros((timed >> 3) + 4);
}

function timedAt(place: i32): Timed {
  return changetype<Timed>(table + <usize>place * offsetof<Timed>());
}

export function defineTimed(
  place: i32,
  condition: i32,
  kind: i32,
  start: f64,
  length: f64,
  end: f64,
): void {
  const made = timedAt(place);
  made.condition = condition;
  made.kind = kind;
  made.start = start;
  made.length = length;
  made.end = end;
  setInteger(places, condition, place);
}

export function nextLogicTime(): f64 {
  return nextTime;
}

/** Returns the length of the timer that runs out next, or NaN if that is a clock or a time span. */
export function nextTimerLength(): f64 {
  for (let place = 0; place < count; place++) {
    const timed = timedAt(place);
    if (get(deadlines, timed.condition) == nextTime)
      return timed.kind == TIMER ? timed.length : NaN;
  }
  return NaN;
}

function setDeadline(place: i32, deadline: f64): void {
  const others = getInteger(running, place >> 5) & ~(1 << place);
  setInteger(running, place >> 5, others | ((<i32>(deadline < Infinity)) << place));
  set(deadlines, timedAt(place).condition, deadline);
}

function findNextTime(): void {
  let next = Infinity;
  for (let first = 0; first < count; first += 32) {
    for (let bits = getInteger(running, first >> 5); bits; bits &= bits - 1) {
      const deadline = get(deadlines, timedAt(first + ctz(bits)).condition);
      if (deadline < next) next = deadline;
    }
  }
  nextTime = next;
}

/** Sets the next deadline of a condition whose time has come, and returns its level. */
function follow(place: i32, now: f64): i32 {
  const timed = timedAt(place);
  const start = timed.start;
  if (timed.kind == SPAN) {
    setDeadline(place, now < start ? start : now < timed.end ? timed.end : Infinity);
    return <i32>(now >= start && now < timed.end);
  }
  if (timed.kind != CLOCK) {
    setDeadline(place, Infinity);
    return 1;
  }
  const period = timed.length;
  let cycle = max(floor((now - start) / period), -1);
  if (start + (cycle + 1) * period <= now) cycle++;
  const fall = start + cycle * period + timed.end;
  const isHigh = cycle >= 0 && now < fall;
  setDeadline(place, isHigh ? fall : start + (cycle + 1) * period);
  return <i32>isHigh;
}

/** Returns the length of `expired`. */
export function expireTimers(now: f64): i32 {
  let length = 0;
  for (let first = 0; first < count; first += 32) {
    for (let bits = getInteger(running, first >> 5); bits; bits &= bits - 1) {
      const place = first + ctz(bits);
      const condition = timedAt(place).condition;
      if (get(deadlines, condition) <= now)
        setInteger(expired, length++, 2 * condition + follow(place, now));
    }
  }
  findNextTime();
  return length;
}

export function updateTimer(condition: i32, runs: bool, isReset: bool, time: f64): void {
  const place = getInteger(places, condition);
  const deadline = get(deadlines, condition);
  if (runs) {
    if (deadline < Infinity) return;
    const end = time + get(remaining, condition);
    setDeadline(place, end);
    if (end < nextTime) nextTime = end;
    return;
  }
  if (isReset) set(remaining, condition, timedAt(place).length);
  if (deadline == Infinity) return;
  if (!isReset) set(remaining, condition, deadline - time);
  setDeadline(place, Infinity);
  if (deadline == nextTime) findNextTime();
}

/** Moves the deadline of a timer or a clock on by a span, which ends at `time`. */
export function postponeTimed(condition: i32, span: f64, time: f64): void {
  const place = getInteger(places, condition);
  if (timedAt(place).kind == TIMER) setDeadline(place, get(deadlines, condition) + span);
  else follow(place, justAfter(time));
  findNextTime();
}

/** Takes up the timers' deadlines as the host has written them, and sets the clocks and spans. */
export function restartTimers(levels: usize, now: f64): void {
  for (let place = 0; place < count; place++) {
    const timed = timedAt(place);
    if (timed.kind == TIMER) setDeadline(place, get(deadlines, timed.condition));
    else store<u8>(levels + timed.condition, follow(place, now));
  }
  findNextTime();
}
