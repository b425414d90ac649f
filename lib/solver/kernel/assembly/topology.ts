// This file holds one topology as the kernel sees it, and the memory that all parts of an
// integration share.
import { Dynamics, REFINEMENTS } from './dynamics';
import { STATUS_VERSION } from './layout';
import { allocateDoubles, copy, dependents, getInteger } from './sizes';
import { movingWidth, offset, roundUp8, set, setInteger, width } from './sizes';

@unmanaged
export class Topology {
  dynamics: Dynamics;
  /**
   * These packed rows give the guards: first those that move with time, and then those that change
   * only at events.
   */
  guards: usize;
  rows: i32;
  movingRows: i32;
  /** This holds the number of the guard in each row. */
  ids: usize;
  /**
   * These packed rows give the volts of the dependent capacitors and the amps of the dependent
   * inductors.
   */
  constraints: usize;
  /**
   * For each dependent store, a dense row says how the state moves when that store jumps by one.
   */
  jumps: usize;
  /**
   * These packed rows serve the energy audit. They give each source's volts and amps, and each
   * blocking element's volts.
   */
  supplies: usize;
  blockers: usize;
  /** These are the hashes of its settings, and of those of the power stage. */
  hash: i32;
  check: i32;
  stage: i32;
  /** These packed rows give the outputs of the observers' readout with the number `tracedReadout`. */
  traced: usize;
  tracedReadout: i32;
  /** These packed rows give what the logic, the held values and the diodes' records read. */
  inspected: usize;
  /** This is its `Watch`, from the first time that it is entered. */
  watch: usize;
}

/** Points 0 to 2 are a pair of steps, 3 is spare, and those from 4 on serve the bisection. */
export const STEP_POINTS = REFINEMENTS + 5;
/** A piece is split at most this often, and each split takes two points. */
export const MOST_SPLITS = 3;
export const FIRST_QUARTER_POINT = STEP_POINTS;
export const MEAN_POINT = FIRST_QUARTER_POINT + 2 * (MOST_SPLITS + 1);
/** These three are a pair of steps that is only recorded. */
export const SIDE_POINT = MEAN_POINT + 1;
const POINTS = SIDE_POINT + 3;

export let topology = changetype<Topology>(0);
/** A point is a state vector followed by the values of the guards. */
let pointSize = 0;
/** This is the point at the present time. */
export let present: usize = 0;
/** These are the present volts and amps of the dependent stores. */
export let stored: usize = 0;
export let clock: usize = 0;
export let status: usize = 0;
/** The details of a stop go here, as `layout.ts` describes. */
export let report: usize = 0;
/** Guards from this one on belong to comparators, and those before it to nonlinearities. */
export let firstComparator = 0;
let points: usize = 0;

export function reservePoints(
  point: usize,
  dependentValues: usize,
  times: usize,
  counters: usize,
  results: usize,
  guards: i32,
  segmentGuards: i32,
): void {
  present = point;
  stored = dependentValues;
  clock = times;
  status = counters;
  report = results;
  firstComparator = segmentGuards;
  pointSize = width + roundUp8(guards + 1);
  points = allocateDoubles(POINTS * pointSize + roundUp8(dependents));
}

export function setTopology(pointer: usize): void {
  topology = changetype<Topology>(pointer);
}

export function point(index: i32): usize {
  return offset(points, index * pointSize);
}

/** Returns scratch memory for one value of each dependent store. */
export function spareDependents(): usize {
  return point(POINTS);
}

export function guardsOf(at: usize): usize {
  return offset(at, width);
}

/** All points hold the same fixed states, so that only the moving ones are ever copied. */
export function copyState(to: usize, from: usize): void {
  copy(to, from, movingWidth);
}

export function shareFixedStates(): void {
  for (let k = 0; k < POINTS; k++)
    copy(offset(point(k), movingWidth), offset(present, movingWidth), width - movingWidth);
}

export function setState(slot: i32, value: f64): void {
  set(present, slot, value);
  noteNewState();
  if (slot >= movingWidth) for (let k = 0; k < POINTS; k++) set(point(k), slot, value);
}

export function noteNewState(): void {
  setInteger(status, STATUS_VERSION, getInteger(status, STATUS_VERSION) + 1);
}
