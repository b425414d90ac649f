// This file holds the setting of each nonlinearity, and finds the topology that they make.
import { allocated } from './arena';
import { DRIVES_NOTHING, DRIVES_SLOW, SLOW_LEVEL } from './drivers';
import { findTopology } from './host';
import { CLOCK_ELAPSED, STATUS_CHECK, STATUS_HASH, STATUS_TOPOLOGY } from './layout';
import { STATUS_STAGE } from './layout';
import { clearDeviations, deviationCount } from './sensitivity';
import { allocateZeros, get, getInteger, set, setInteger, stepOf } from './sizes';
import { clock, noteNewState, present, setState, setTopology, status } from './topology';
import { Topology, topology } from './topology';

const HASH_SEED = 0x2545f491;
const CHECK_SEED = 0x1b873593;
/** Topologies whose hashes end alike take turns in one entry. The host knows them all. */
const DIRECTORY_SIZE = 1 << 14;

let settings: usize = 0;
let directory: usize = 0;
/** When the arena reaches this address, the host must empty the cache. */
let cacheEnd: usize = 0;
/** These are the two hashes of the equation that was last selected. */
let equation: f64 = -1;
let quickEquation: f64 = -1;
/** These are the nonlinearities of the power stage, and a byte for each that says if it is one. */
export let stageMembers: usize = 0;
export let stageCount = 0;
let isInStage: usize = 0;

export function attachSettings(values: usize, count: i32, members: usize, memberCount: i32): void {
  settings = values;
  stageMembers = members;
  stageCount = memberCount;
  isInStage = allocateZeros(count);
  for (let k = 0; k < memberCount; k++) store<u8>(isInStage + getInteger(members, k), 1);
  directory = allocateZeros(DIRECTORY_SIZE << 2);
}

export function setCacheEnd(address: usize): void {
  cacheEnd = address;
}

function mix(index: i32, value: i32, seed: i32): i32 {
  let bits = ((index + seed) * <i32>0x9e3779b1) ^ ((value + 1) * seed);
  bits = (bits ^ (bits >>> 16)) * <i32>0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * <i32>0xc2b2ae35;
  return (bits ^ (bits >>> 16)) & 0x3fffffff;
}

function changeOf(index: i32, old: i32, value: i32, seed: i32): i32 {
  return inline.always(mix(index, old, seed)) ^ inline.always(mix(index, value, seed));
}

function rehash(field: i32, change: i32): void {
  setInteger(status, field, getInteger(status, field) ^ change);
}

/** Returns what one setting adds to `STATUS_HASH`, and to `STATUS_STAGE`. */
export function hashOfSetting(nonlinearity: i32, value: i32): i32 {
  return changeOf(nonlinearity, 0, value, HASH_SEED);
}

export function settingOf(nonlinearity: i32): i32 {
  return getInteger(settings, nonlinearity);
}

export function setSetting(nonlinearity: i32, value: i32): void {
  const old = settingOf(nonlinearity);
  if (old == value) return;
  setInteger(settings, nonlinearity, value);
  const change = inline.always(changeOf(nonlinearity, old, value, HASH_SEED));
  rehash(STATUS_HASH, change);
  rehash(STATUS_CHECK, inline.always(changeOf(nonlinearity, old, value, CHECK_SEED)));
  if (load<u8>(isInStage + nonlinearity)) rehash(STATUS_STAGE, change);
}

/** Makes the steps start small again, or as small as slow states need. */
function disturb(isSlow: bool): void {
  set(clock, CLOCK_ELAPSED, isSlow ? min(get(clock, CLOCK_ELAPSED), stepOf(SLOW_LEVEL - 1)) : 0);
}

export function forgetTopologies(): void {
  memory.fill(directory, 0, DIRECTORY_SIZE << 2);
  setTopology(0);
  setInteger(status, STATUS_TOPOLOGY, 0);
}

/** Selects a topology. If its equation is another, the steps start small again. */
export function selectTopology(pointer: usize): void {
  setTopology(pointer);
  setInteger(status, STATUS_TOPOLOGY, <i32>pointer);
  setInteger(directory, topology.hash & (DIRECTORY_SIZE - 1), <i32>pointer);
  noteNewState();
  const dynamics = topology.dynamics;
  if (dynamics.hash != equation) disturb(dynamics.quickHash == quickEquation);
  equation = dynamics.hash;
  quickEquation = dynamics.quickHash;
}

function fitsSettings(known: Topology): bool {
  return (
    known.hash == getInteger(status, STATUS_HASH) && known.check == getInteger(status, STATUS_CHECK)
  );
}

export function isInSelectedTopology(): bool {
  return inline.always(fitsSettings(topology));
}

/** Selects the topology of the present settings. */
export function followSettings(): void {
  const hash = getInteger(status, STATUS_HASH);
  const pointer = <usize>getInteger(directory, hash & (DIRECTORY_SIZE - 1));
  const fits = pointer && inline.always(fitsSettings(changetype<Topology>(pointer)));
  if (fits && allocated() < cacheEnd) selectTopology(pointer);
  else findTopology();
}

/** Sets an entry of the state vector. If the circuit responds to it, the steps start small again. */
export function changeState(slot: i32, value: f64): void {
  const change = abs(value - get(present, slot));
  if (change == 0) return;
  setState(slot, value);
  if (change <= 1e-9 * abs(value) || !changetype<usize>(topology)) return;
  const driven = <i32>load<u8>(topology.dynamics.drivers + slot);
  if (driven != DRIVES_NOTHING) disturb(driven == DRIVES_SLOW);
}

/** Does the same for a value that does not follow from the state. */
export function writeState(slot: i32, value: f64): void {
  if (deviationCount > 0) clearDeviations(slot);
  changeState(slot, value);
}
