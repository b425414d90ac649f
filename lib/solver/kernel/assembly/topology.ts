// This file holds one topology as the kernel sees it, and the memory that all parts of an
// integration share.
import { allocate } from './arena';
import { Dynamics, REFINEMENTS } from './dynamics';
import { allocateDoubles, dependents, offset, roundUp8, width } from './sizes';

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
}

export let topology = changetype<Topology>(0);
/** A point is a state vector followed by the values of the guards. */
export let pointSize = 0;
/** This is the point at the present time. */
export let present: usize = 0;
/** These are the present volts and amps of the dependent stores. */
export let stored: usize = 0;
export let clock: usize = 0;
/** The details of a stop go here, as `layout.ts` describes. */
export let report: usize = 0;
/** Guards from this one on belong to comparators, and those before it to nonlinearities. */
export let firstComparator = 0;
let points: usize = 0;

export function reservePoints(
  point: usize,
  dependentValues: usize,
  times: usize,
  results: usize,
  guards: i32,
  segmentGuards: i32,
): void {
  present = point;
  stored = dependentValues;
  clock = times;
  report = results;
  firstComparator = segmentGuards;
  pointSize = width + roundUp8(guards + 1);
  points = allocateDoubles((REFINEMENTS + 6) * pointSize + roundUp8(dependents));
}

export function newTopology(
  dynamics: usize,
  guards: usize,
  rows: i32,
  movingRows: i32,
  ids: usize,
  constraints: usize,
  jumps: usize,
  supplies: usize,
  blockers: usize,
): usize {
  const made = changetype<Topology>(allocate(offsetof<Topology>()));
  made.dynamics = changetype<Dynamics>(dynamics);
  made.guards = guards;
  made.rows = rows;
  made.movingRows = movingRows;
  made.ids = ids;
  made.constraints = constraints;
  made.jumps = jumps;
  made.supplies = supplies;
  made.blockers = blockers;
  return changetype<usize>(made);
}

export function selectTopology(pointer: usize): void {
  topology = changetype<Topology>(pointer);
}

/** Points 0 to 2 are a pair of steps, 3 is spare, and those from 4 on serve the bisection. */
export function point(index: i32): usize {
  return offset(points, index * pointSize);
}

/** Returns scratch memory for one value of each dependent store. */
export function spareDependents(): usize {
  return point(REFINEMENTS + 6);
}

export function guardsOf(at: usize): usize {
  return offset(at, width);
}

export function guardOfRow(row: i32): i32 {
  return load<i32>(topology.ids + (row << 2));
}
