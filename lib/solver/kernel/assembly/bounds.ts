// This file keeps the bounds of the guards in step with the segments of the nonlinearities and the
// levels of the comparators.
import { BOUND_HIGH, BOUND_LOW, BOUND_SLACK, BOUNDS_SIZE, CHOICE, CURVE } from './layout';
import { MINIMUM, TABLE_BITS } from './layout';
import { levelOfCondition, setCondition } from './logic';
import { setSetting, settingOf } from './settings';
import { allocateZeros, get, getInteger, offset, set, setInteger } from './sizes';
import { firstComparator } from './topology';

/** A bound may be passed by this share of its size, so that rounding causes no event. */
const SLACK = 1e-9;
/** Bounds nearer to zero than this have the slack of this size. */
const LEAST_SIZE = 1e-2;
/** Where rounding leaves no consistent topology, slack grows tenfold at a time, up to this factor. */
const MOST_SLACK_FACTOR = 1e6;
export const SEGMENT_MASK = (1 << TABLE_BITS) - 1;

/** This stamp says nothing of a guard's bounds. */
export const RESTLESS: u8 = 255;

@unmanaged
export class Nonlinearity {
  kind: i32;
  index: i32;
  firstGuard: i32;
  operands: i32;
  /** A curve's present table has this many knees. For each segment, `slacks` holds a factor. */
  kneeCount: i32;
  knees: usize;
  slacks: usize;
  /** These are the list of its operands, and a diode's current or null, as `terms.ts` reads them. */
  expressions: usize;
  current: usize;
  isJunction: bool;
  /** This is an exponential diode's record, or null. */
  record: usize;
}

@unmanaged
class Group {
  count: i32;
  /** Each comparator has three doubles here: its condition, and the levels at which it rises and falls. */
  comparators: usize;
}

export let bounds: usize = 0;
/** For each guard, these are its two bounds, widened by the slack. */
export let limits: usize = 0;
export let guardCount = 0;
/** Within one topology, a guard has the same bounds whenever it has the same byte here. */
export let stamps: usize = 0;
/**
 * This holds for each guard the factor by which its slack has grown, and then for each the time at
 * which its bounds were last suspended.
 */
let slackFactors: usize = 0;
let nonlinearities: usize = 0;
/** For each guard, this points to its `Nonlinearity` or its `Group`. */
let owners: usize = 0;
let groups: usize = 0;

export function attachBounds(table: usize, factors: usize, guards: i32, count: i32): void {
  bounds = table;
  slackFactors = factors;
  guardCount = guards;
  limits = allocateZeros(guards << 4);
  stamps = allocateZeros(guards + 16);
  owners = allocateZeros(guards << 2);
  groups = allocateZeros(guards * <i32>offsetof<Group>());
  nonlinearities = allocateZeros(count * <i32>offsetof<Nonlinearity>());
}

export function nonlinearityAt(index: i32): Nonlinearity {
  return changetype<Nonlinearity>(nonlinearities + <usize>index * offsetof<Nonlinearity>());
}

/** The guard must be below `firstComparator`. */
export function nonlinearityOf(guard: i32): Nonlinearity {
  return changetype<Nonlinearity>(getInteger(owners, guard));
}

export function defineNonlinearity(
  index: i32,
  kind: i32,
  firstGuard: i32,
  operands: i32,
  isJunction: bool,
): void {
  const made = nonlinearityAt(index);
  made.index = index;
  made.kind = kind;
  made.firstGuard = firstGuard;
  made.operands = operands;
  made.isJunction = isJunction;
  for (let k = 0; kind != CHOICE && k < operands; k++)
    setInteger(owners, firstGuard + k, changetype<i32>(made));
}

export function setKnees(index: i32, count: i32, knees: usize, slacks: usize): void {
  const curve = nonlinearityAt(index);
  curve.kneeCount = count;
  curve.knees = knees;
  curve.slacks = slacks;
}

/**
 * A comparator trips a little above its threshold, so that a signal which stays exactly there does
 * not count as above it.
 */
function tripLevel(level: f64): f64 {
  return level + 3 * SLACK * max(abs(level), LEAST_SIZE);
}

/** `comparators` is as in `Group`, but holds thresholds. */
export function defineGroup(guard: i32, comparators: usize, count: i32): void {
  const group = changetype<Group>(groups + <usize>guard * offsetof<Group>());
  group.count = count;
  group.comparators = comparators;
  setInteger(owners, guard, changetype<i32>(group));
  for (let k = 0; k < 3 * count; k++)
    if (k % 3 > 0) set(comparators, k, tripLevel(get(comparators, k)));
}

export function lowOf(guard: i32): f64 {
  return get(bounds, BOUNDS_SIZE * guard + BOUND_LOW);
}

export function highOf(guard: i32): f64 {
  return get(bounds, BOUNDS_SIZE * guard + BOUND_HIGH);
}

function bound(guard: i32, low: f64, high: f64, stamp: u8, share: f64 = 1): void {
  const nearer = min(abs(low), abs(high));
  const size = nearer < Infinity ? max(nearer, LEAST_SIZE) : LEAST_SIZE;
  const slack = share * (SLACK * size * get(slackFactors, guard));
  const own = offset(bounds, BOUNDS_SIZE * guard);
  set(own, BOUND_LOW, low);
  set(own, BOUND_HIGH, high);
  set(own, BOUND_SLACK, slack);
  set(limits, 2 * guard, low - slack);
  set(limits, 2 * guard + 1, high + slack);
  store<u8>(stamps + guard, stamp);
}

function moveTo(nonlinearity: Nonlinearity, setting: i32): void {
  const kind = nonlinearity.kind;
  const guard = nonlinearity.firstGuard;
  setSetting(nonlinearity.index, setting);
  if (kind == CURVE) {
    const segment = setting & SEGMENT_MASK;
    const low = segment > 0 ? get(nonlinearity.knees, segment - 1) : -Infinity;
    const high = segment < nonlinearity.kneeCount ? get(nonlinearity.knees, segment) : Infinity;
    bound(guard, low, high, 0, get(nonlinearity.slacks, segment));
  } else if (kind != CHOICE) {
    for (let k = 0; k < nonlinearity.operands; k++)
      bound(guard + k, kind == MINIMUM ? 0 : -Infinity, kind == MINIMUM ? Infinity : 0, 0);
  }
}

/** A curve's knees must be those of the table that the setting names. */
export function setSegment(index: i32, setting: i32): void {
  moveTo(nonlinearityAt(index), setting);
}

/** Moves within the present table, and no further than it reaches. A choice follows only its condition. */
export function moveToSegment(index: i32, segment: i32): void {
  const nonlinearity = nonlinearityAt(index);
  const last = nonlinearity.kind == CURVE ? nonlinearity.kneeCount : nonlinearity.operands - 1;
  if (nonlinearity.kind != CHOICE)
    moveTo(nonlinearity, (settingOf(index) & ~SEGMENT_MASK) + min(segment, last));
}

/** Bounds a group's guard by the present levels of its comparators. */
export function boundGroup(guard: i32): void {
  const group = changetype<Group>(getInteger(owners, guard));
  let low = -Infinity;
  let high = Infinity;
  let stamp = 0;
  for (let k = 0; k < group.count; k++) {
    const own = offset(group.comparators, 3 * k);
    const level = levelOfCondition(<i32>get(own, 0));
    if (level) low = max(low, get(own, 2));
    else high = min(high, get(own, 1));
    stamp = 2 * stamp + level;
  }
  bound(guard, low, high, group.count < 8 ? <u8>stamp : RESTLESS);
}

function compare(guard: i32, value: f64): void {
  const group = changetype<Group>(getInteger(owners, guard));
  for (let k = 0; k < group.count; k++) {
    const own = offset(group.comparators, 3 * k);
    const condition = <i32>get(own, 0);
    const isHigh = levelOfCondition(condition) ? value > get(own, 2) : value >= get(own, 1);
    setCondition(condition, <i32>isHigh);
  }
  boundGroup(guard);
}

/**
 * Moves to the next segment or level past a bound, which is the upper one if `side` is 1. Returns
 * the guard that now lies on a bound.
 */
export function cross(guard: i32, side: i32): i32 {
  if (guard >= firstComparator) {
    compare(guard, side > 0 ? highOf(guard) : lowOf(guard));
    return guard;
  }
  const nonlinearity = nonlinearityOf(guard);
  const setting = settingOf(nonlinearity.index);
  const isCurve = nonlinearity.kind == CURVE;
  moveTo(nonlinearity, isCurve ? setting + side : guard - nonlinearity.firstGuard);
  return isCurve ? guard : nonlinearity.firstGuard + setting;
}

/** Moves straight to the segment, or to the comparator levels, that fit a guard's value. */
export function follow(guard: i32, value: f64): void {
  if (guard >= firstComparator) return compare(guard, value);
  const nonlinearity = nonlinearityOf(guard);
  if (nonlinearity.kind != CURVE) return moveTo(nonlinearity, guard - nonlinearity.firstGuard);
  let segment = 0;
  for (let end = nonlinearity.kneeCount; segment < end;) {
    const middle = (segment + end) >> 1;
    if (get(nonlinearity.knees, middle) <= value) segment = middle + 1;
    else end = middle;
  }
  moveToSegment(nonlinearity.index, segment);
}

/**
 * Removes a nonlinearity's bounds until its next `setSegment`. If it needed that within `soon`
 * seconds before, it also gets more slack.
 */
export function suspendBounds(index: i32, time: f64, soon: f64): void {
  const nonlinearity = nonlinearityAt(index);
  const first = nonlinearity.firstGuard;
  const again = time < get(slackFactors, guardCount + first) + soon;
  set(slackFactors, guardCount + first, time);
  for (let guard = first; guard < first + nonlinearity.operands; guard++) {
    if (again) set(slackFactors, guard, min(10 * get(slackFactors, guard), MOST_SLACK_FACTOR));
    bound(guard, -Infinity, Infinity, RESTLESS);
  }
}

/** Takes back the extra slack of a nonlinearity whose bounds have not been suspended since a time. */
export function tighten(nonlinearity: Nonlinearity, since: f64): void {
  const first = nonlinearity.firstGuard;
  if (get(slackFactors, first) == 1 || get(slackFactors, guardCount + first) > since) return;
  for (let k = 0; k < nonlinearity.operands; k++) set(slackFactors, first + k, 1);
}
