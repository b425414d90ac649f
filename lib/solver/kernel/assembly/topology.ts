// One topology, as the kernel holds it, and the memory that all parts of a march share.
import { allocate } from './arena';
import { Dynamics, REFINEMENTS } from './dynamics';
import { allocateDoubles, dependents, offset, roundUp8, width } from './sizes';

@unmanaged
export class Topology {
  dynamics: Dynamics;
  /** Packed rows: first those that move with time, then those that change only at events. */
  guards: usize;
  rows: i32;
  movingRows: i32;
  /** The guard of each row. */
  ids: usize;
  /** Packed rows that give the dependent capacitors' volts and inductors' amps. */
  constraints: usize;
  /** For each of those, a dense row: how the state moves as it jumps by one. */
  jumps: usize;
  /** Packed rows for the ledger: each source's volts and amps, and each gap's volts. */
  supplies: usize;
  blockers: usize;
}

export let topology = changetype<Topology>(0);
/** A point is a state vector followed by the values of the guards. */
export let pointSize = 0;
/** The present point. */
export let present: usize = 0;
/** What the dependent elements hold now. */
export let stored: usize = 0;
export let clock: usize = 0;
/** Whole numbers: a count and that many rows, or a row and a side. */
export let report: usize = 0;
/** Guards from this one on belong to comparators, and those before it to devices. */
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

/** Room for one value of each dependent element. */
export function spareDependents(): usize {
  return point(REFINEMENTS + 6);
}

export function guardsOf(at: usize): usize {
  return offset(at, width);
}

export function guardOfRow(row: i32): i32 {
  return load<i32>(topology.ids + (row << 2));
}
