// This file runs the conditions of a circuit, event by event, for both engines. `../../logic` fills
// its tables. Gates follow at once. A process runs once the gates have settled, as in a hardware
// description language: it is a condition with memory, a sampler or a monitor.
import { evaluate, publishedLevels } from './formulas';
import { conditionChanged, monitorRose, oscillates, reportEvents, sample } from './host';
import { storeSample } from './host';
import { RUN_FLIP_FLOP, RUN_LATCH, RUN_SAMPLER, RUN_TIMER } from './layout';
import { isInSelectedTopology, setSetting, writeState } from './settings';
import { allocateZeros, get, getInteger, justAfter, set, setInteger } from './sizes';
import { expired, expireTimers, nextTime, restartTimers, updateTimer } from './timers';

const MOST_ROUNDS = 1000;

@unmanaged
class Condition {
  /** A gate is true if `needed` of its inputs are, or false if it also inverts. Others need -1. */
  needed: i32;
  trueInputs: i32;
  /** These are the indices of the gates that follow it, and then of the processes. */
  followers: usize;
  gateCount: i32;
  followerCount: i32;
  /** This is the cascade in which it last changed. */
  changedIn: i32;
  /**
   * On the piecewise engine, this is null or lists the slot of its flag or -1, and the number and the
   * indices of the choices that follow it.
   */
  drives: usize;
  inverts: bool;
  isWatched: bool;
  isStale: bool;
}

@unmanaged
class Process {
  /** A sampler has this value while it is reset. */
  initial: f64;
  kind: i32;
  /** This is the condition that it sets, or the slot of a sampled value, or -1. */
  target: i32;
  /** These conditions are what it takes, whose rising edge it waits for, and what resets it, or -1. */
  data: i32;
  edge: i32;
  reset: i32;
  /** This is the level of `edge` when the process last ran. */
  before: i32;
  /** This is the round of the present cascade in which it last ran. */
  round: i32;
  /** This is a sampler's formula, or null if the host works its value out. */
  formula: usize;
  isQueued: bool;
}

const CONDITION_BYTES = 32;
const PROCESS_BYTES = 48;

let conditions: usize = 0;
let conditionCount = 0;
let processes: usize = 0;
let processCount = 0;
let levels: usize = 0;
let queue: usize = 0;
let queued = 0;
let toToggle: usize = 0;
let toSample: usize = 0;
let samples: usize = 0;
let staleFlags: usize = 0;
let staleCount = 0;
let cascade = 1;
/** This is a hash of the changes of conditions, in their order. */
let history: u64 = 0;
let hasEvents = false;
/** Each bit stands for every 64th run of 16 levels, and says that one of them is not yet published. */
let unpublished: u64 = u64.MAX_VALUE;
let isLogged = false;
let isSilent = false;

export function attachLogic(levelBytes: usize, count: i32, mostProcesses: i32): void {
  levels = levelBytes;
  conditionCount = count;
  conditions = allocateZeros(count * CONDITION_BYTES);
  processes = allocateZeros(mostProcesses * PROCESS_BYTES);
  queue = allocateZeros(mostProcesses << 2);
  toToggle = allocateZeros(mostProcesses << 2);
  toSample = allocateZeros(mostProcesses << 2);
  samples = allocateZeros(mostProcesses << 3);
  staleFlags = allocateZeros(count << 2);
}

function conditionAt(index: i32): Condition {
  return changetype<Condition>(conditions + <usize>index * CONDITION_BYTES);
}

function processAt(index: i32): Process {
  return changetype<Process>(processes + <usize>index * PROCESS_BYTES);
}

export function defineCondition(
  index: i32,
  needed: i32,
  inverts: bool,
  followers: usize,
  gateCount: i32,
  followerCount: i32,
): void {
  const made = conditionAt(index);
  made.needed = needed;
  made.inverts = inverts;
  made.followers = followers;
  made.gateCount = gateCount;
  made.followerCount = followerCount;
}

export function addProcess(
  kind: i32,
  target: i32,
  data: i32,
  edge: i32,
  reset: i32,
  initial: f64,
  formula: usize,
): void {
  const made = processAt(processCount++);
  made.kind = kind;
  made.target = target;
  made.data = data;
  made.edge = edge;
  made.reset = reset;
  made.initial = initial;
  made.formula = formula;
}

/** Has the host told of each change of one condition. */
export function watchCondition(index: i32): void {
  conditionAt(index).isWatched = true;
}

/** Has the host told of each change of every condition, or no longer. */
export function logConditions(wanted: bool): void {
  isLogged = wanted;
}

export function setDrives(index: i32, drives: usize): void {
  conditionAt(index).drives = drives;
}

export function levelOfCondition(index: i32): i32 {
  return load<u8>(levels + index);
}

/** Returns a 53-bit hash of the changes since the last call. Their order alters it. */
export function takeLogicHash(): f64 {
  const hash = <f64>(history >> 11);
  history = 0;
  return hash;
}

export function hasJustChanged(index: i32): bool {
  return conditionAt(index).changedIn == cascade;
}

/** True if a process is among those that keep the logic from coming to rest. */
export function isOscillating(index: i32): bool {
  const process = processAt(index);
  return process.isQueued || process.round >= MOST_ROUNDS - 1;
}

function levelOfGate(gate: Condition): i32 {
  return (<i32>(gate.trueInputs >= gate.needed)) ^ (<i32>gate.inverts);
}

function drive(index: i32): void {
  const condition = conditionAt(index);
  const drives = condition.drives;
  for (let k = 0; k < getInteger(drives, 1); k++)
    setSetting(getInteger(drives, 2 + k), levelOfCondition(index));
  if (getInteger(drives, 0) < 0 || condition.isStale) return;
  condition.isStale = true;
  setInteger(staleFlags, staleCount++, index);
}

/** Sets every choice, and marks every flag as stale. */
export function driveAll(): void {
  for (let index = 0; index < conditionCount; index++) if (conditionAt(index).drives) drive(index);
}

/**
 * Passes the levels to the analog side: to the flags, and to the formulas. That waits until the logic has
 * settled, since the logic reads the analog solution as it was before.
 */
export function publishLevels(): void {
  for (let runs = unpublished; runs; runs &= runs - 1) {
    for (let at = (<usize>ctz(runs)) << 4; at < <usize>conditionCount; at += 64 << 4)
      v128.store(publishedLevels + at, v128.load(levels + at));
  }
  unpublished = 0;
  while (staleCount > 0) {
    const index = getInteger(staleFlags, --staleCount);
    conditionAt(index).isStale = false;
    writeState(getInteger(conditionAt(index).drives, 0), levelOfCondition(index));
  }
}

function enqueue(index: i32): void {
  const process = processAt(index);
  if (process.isQueued) return;
  process.isQueued = true;
  setInteger(queue, queued++, index);
}

function change(index: i32, level: i32): void {
  const condition = conditionAt(index);
  const followers = condition.followers;
  store<u8>(levels + index, level);
  unpublished |= (<u64>1) << (index >> 4);
  if (!isSilent) {
    condition.changedIn = cascade;
    history = rotl(history + <u64>(2 * index + level + 1), 23) * 0x7fb5d329728ea185;
    if (isLogged || condition.isWatched) conditionChanged(index, level);
    if (condition.drives) drive(index);
  }
  let k = 0;
  for (; k < condition.gateCount; k++) {
    const follower = getInteger(followers, k);
    const gate = conditionAt(follower);
    gate.trueInputs += 2 * level - 1;
    const next = levelOfGate(gate);
    if (next != levelOfCondition(follower)) change(follower, next);
  }
  for (; k < condition.followerCount; k++) inline.always(enqueue(getInteger(followers, k)));
}

/** Sets a condition. The gates follow at once; what has memory waits for `settleLogic`. */
export function setCondition(index: i32, level: i32): void {
  if (levelOfCondition(index) != level) change(index, level);
}

function takeSample(index: i32): f64 {
  const formula = processAt(index).formula;
  return formula ? evaluate(formula) : sample(index);
}

function runProcesses(time: f64, round: i32): void {
  let toggles = 0;
  let sampled = 0;
  for (let k = 0; k < queued; k++) {
    const index = getInteger(queue, k);
    const process = processAt(index);
    const kind = process.kind;
    const isReset = process.reset >= 0 && levelOfCondition(process.reset) != 0;
    const edge = process.edge < 0 ? 0 : levelOfCondition(process.edge);
    const hasRisen = edge > process.before;
    process.before = edge;
    process.isQueued = false;
    process.round = round;
    if (kind <= RUN_TIMER) {
      const level = levelOfCondition(process.target);
      const data = levelOfCondition(process.data);
      let next = level;
      if (isReset) next = 0;
      else if (kind == RUN_LATCH) next = level | data;
      else if (kind == RUN_FLIP_FLOP && hasRisen) next = data;
      if (next != level) setInteger(toToggle, toggles++, process.target);
      if (kind == RUN_TIMER) updateTimer(process.target, data > level && !isReset, isReset, time);
    } else if (kind == RUN_SAMPLER) {
      if (!isReset && !hasRisen) continue;
      set(samples, sampled, isReset ? process.initial : takeSample(index));
      setInteger(toSample, sampled++, index);
    } else if (hasRisen) {
      hasEvents = true;
      monitorRose(index);
    }
  }
  queued = 0;
  while (sampled > 0) {
    const index = getInteger(toSample, --sampled);
    const slot = processAt(index).target;
    if (slot >= 0) writeState(slot, get(samples, sampled));
    else storeSample(index, get(samples, sampled));
  }
  while (toggles > 0) {
    const index = getInteger(toToggle, --toggles);
    change(index, 1 - levelOfCondition(index));
  }
}

/** True if a process that waits to run would read or write the analog side, or report an event. */
function needsCircuit(): bool {
  for (let k = 0; k < queued; k++) {
    const process = processAt(getInteger(queue, k));
    if (process.kind <= RUN_TIMER) continue;
    if (process.reset >= 0 && levelOfCondition(process.reset)) return true;
    if (process.edge >= 0 && levelOfCondition(process.edge) > process.before) return true;
  }
  return false;
}

/** Returns false if it has broken off, since the circuit's state is needed and `hasCircuit` is false. */
function settle(time: f64, hasCircuit: bool): bool {
  const now = justAfter(time);
  for (let round = 0; queued > 0 || nextTime <= now; round++) {
    if (round > MOST_ROUNDS) oscillates();
    const due = nextTime <= now ? expireTimers(now) : 0;
    for (let k = 0; k < due; k++)
      setCondition(getInteger(expired, k) >> 1, getInteger(expired, k) & 1);
    if (!hasCircuit && needsCircuit()) return false;
    runProcesses(time, round);
  }
  if (hasEvents) reportEvents(time);
  hasEvents = false;
  cascade++;
  return true;
}

/** Carries out all that is due at `time`, and all that follows from it and from `setCondition`. */
export function settleLogic(time: f64): void {
  settle(time, true);
}

/**
 * Does the same as far as it can without the circuit's state. Returns true if that was all, and has
 * changed nothing in the circuit. Otherwise `settleLogic` must follow.
 */
export function settleQuietly(time: f64): bool {
  return settle(time, false) && staleCount == 0 && isInSelectedTopology();
}

/**
 * Takes up the levels and deadlines that the host has written, and tells nobody of any change. At
 * power-on, a condition that is true counts as having risen.
 */
export function restartLogic(time: f64, isPowerOn: bool): void {
  restartTimers(levels, justAfter(time));
  for (let index = 0; index < conditionCount; index++) conditionAt(index).trueInputs = 0;
  for (let index = 0; index < conditionCount; index++) {
    const condition = conditionAt(index);
    for (let k = 0; levelOfCondition(index) && k < condition.gateCount; k++)
      conditionAt(getInteger(condition.followers, k)).trueInputs++;
  }
  queued = 0;
  for (let index = 0; index < processCount; index++) {
    processAt(index).isQueued = false;
    enqueue(index);
  }
  isSilent = true;
  for (let index = 0; index < conditionCount; index++)
    if (conditionAt(index).needed >= 0) setCondition(index, levelOfGate(conditionAt(index)));
  isSilent = hasEvents = false;
  unpublished = u64.MAX_VALUE;
  for (let index = 0; index < processCount; index++) {
    const process = processAt(index);
    process.before = isPowerOn || process.edge < 0 ? 0 : levelOfCondition(process.edge);
    process.round = 0;
  }
  cascade++;
}
