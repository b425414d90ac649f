// This file solves the network for one topology, so that every quantity is a row that multiplies the
// state vector.
//
// With x the independent stores, d = P s the dependent ones and w their drives, the network gives
// drive(x) = R s + Q w, and the masses give drive(x) = Mxx x' + Mxd d' and w = Mdx x' + Mdd d'.
// With B = Q Mdd − Mxd, that is (Mxx − Q Mdx − B Px) x' = R s + B Pu u', where u are the inputs.
// The same matrix and B say how x moves when d has to jump.
import { addScaled } from './dense';
import { solve } from './elimination';
import { MASSES_CANCEL, SOLVED, UNSATURATED } from './layout';
import { allocateDoubles, allocateZeros, copy, dependents, get, moving } from './sizes';
import { offset, set, width } from './sizes';
import { beginTerms, columnOfTerm, expand, gainOfTerm, makeLive, nextExpression } from './terms';
import { solvedSettingOf, termCount } from './terms';

/** This is the equation of a capacitor, an inductor or an integral. */
@unmanaged
class Store {
  /** While the nonlinearity `saturation` is out of its middle segment, this is its only mass. */
  saturatedMass: f64;
  saturation: i32;
  /** This is the drive of an independent store, and the level of a dependent one. */
  expression: usize;
  /** Each mass has two doubles: the place of a store, and its farads or henries. */
  masses: usize;
  massCount: i32;
}

/**
 * These are three matrices with rows of `width`: A of s' = A s, then P, and then, for each dependent
 * store, how s moves when that store jumps.
 */
export let rates: usize = 0;
export let constraints: usize = 0;
export let jumps: usize = 0;
/** So many states have an equation of the circuit's own. Dependent stores have the places after them. */
export let order = 0;
let stores: usize = 0;
let unknowns = 0;
let split = 0;
let stride = 0;
let matrix: usize = 0;
/** This part of the matrix is the same in every topology. */
let fixed: usize = 0;
/** Each switched branch is two doubles, the rows that it leaves and enters, and an expression. */
let branches: usize = 0;
let branchCount = 0;
/** Each rate of an input is three doubles: its row of A, its column and its gain. */
let inputRates: usize = 0;
let inputRateCount = 0;
let masses: usize = 0;
let slopes: usize = 0;
let spare: usize = 0;

function even(count: i32): i32 {
  return (count + 1) & ~1;
}

export function attachNetwork(
  unknownCount: i32,
  ownStates: i32,
  switched: usize,
  switchedCount: i32,
  ratesOfInputs: usize,
  rateCount: i32,
): void {
  unknowns = unknownCount;
  order = ownStates;
  branches = switched;
  branchCount = switchedCount;
  inputRates = ratesOfInputs;
  inputRateCount = rateCount;
  split = even(unknowns);
  stride = split + width + even(dependents);
  stores = allocateZeros((order + dependents) * <i32>offsetof<Store>());
  matrix = allocateDoubles(unknowns * stride);
  fixed = allocateZeros((unknowns * stride) << 3);
  masses = allocateDoubles(order * (even(order) + width + even(dependents)));
  rates = allocateDoubles(moving * width);
  constraints = allocateDoubles(dependents * width);
  jumps = allocateDoubles(dependents * width);
  slopes = allocateDoubles(dependents * width);
  spare = allocateDoubles(width + even(dependents));
}

function storeAt(place: i32): Store {
  return changetype<Store>(stores + <usize>place * offsetof<Store>());
}

/** `row` is the store's row of the network, or -1 for an integral. */
export function defineStore(
  place: i32,
  row: i32,
  expression: usize,
  massList: usize,
  massCount: i32,
  saturation: i32,
  saturatedMass: f64,
): void {
  const made = storeAt(place);
  made.expression = expression;
  made.masses = massList;
  made.massCount = massCount;
  made.saturation = saturation;
  made.saturatedMass = saturatedMass;
  const column = place < order ? place : width + place - order;
  if (row >= 0) set(fixed, row * stride + split + column, 1);
}

function add(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

function clear(array: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16)
    v128.store(array + at, f64x2.splat(0));
}

function stamp(target: usize, list: usize, count: i32): void {
  for (let branch = 0; branch < count; branch++, list = nextExpression(offset(list, 2))) {
    const plus = <i32>get(list, 0);
    const minus = <i32>get(list, 1);
    expand(offset(list, 2));
    for (let k = 0; plus != minus && k < termCount; k++) {
      const column = columnOfTerm(k);
      const gain = column < split ? gainOfTerm(k) : -gainOfTerm(k);
      if (plus >= 0) add(target, plus * stride + column, gain);
      if (minus >= 0) add(target, minus * stride + column, -gain);
    }
  }
}

/** Takes the branches that hold no nonlinearity, in the form of the switched ones. */
export function stampFixed(list: usize, count: i32): void {
  stamp(fixed, list, count);
}

function addRow(target: usize, source: usize, gain: f64, length: i32): void {
  if (gain != 0) addScaled(target, source, gain, length);
}

/** Writes the row that gives the sum of the present terms from the state vector. */
export function projectTerms(out: usize, length: i32): void {
  clear(out, length);
  for (let k = 0; k < termCount; k++) {
    const column = columnOfTerm(k);
    if (column >= split) add(out, column - split, gainOfTerm(k));
    else addScaled(out, offset(matrix, column * stride + split), gainOfTerm(k), length);
  }
}

function massOf(store: Store, k: i32): f64 {
  const isSaturated = store.saturation >= 0 && solvedSettingOf(store.saturation) != UNSATURATED;
  return isSaturated && store.saturatedMass != 0
    ? store.saturatedMass
    : get(store.masses, 2 * k + 1);
}

function addMasses(row: usize, b: usize, store: Store, gain: f64): void {
  for (let k = 0; k < store.massCount; k++) {
    const place = <i32>get(store.masses, 2 * k);
    if (place < order) add(row, place, gain * massOf(store, k));
    else add(b, place - order, -gain * massOf(store, k));
  }
}

/** Works out d' = P A s, with as much of A as is known so far. */
function findSlopes(): void {
  clear(slopes, dependents * width);
  for (let d = 0; d < dependents; d++) {
    for (let j = 0; j < moving; j++)
      addRow(
        offset(slopes, d * width),
        offset(rates, j * width),
        get(constraints, d * width + j),
        width,
      );
  }
}

/** Returns false if the masses cancel out. */
function findRates(): bool {
  const right = even(order);
  const massStride = right + width + even(dependents);
  for (let d = 0; d < dependents; d++) {
    expand(storeAt(order + d).expression);
    projectTerms(offset(constraints, d * width), width);
  }
  for (let i = 0; i < order; i++) {
    const row = offset(masses, i * massStride);
    const b = offset(row, right + width);
    expand(storeAt(i).expression);
    projectTerms(spare, width + even(dependents));
    clear(row, massStride);
    copy(offset(row, right), spare, width);
    addMasses(row, b, storeAt(i), 1);
    for (let d = 0; d < dependents; d++) {
      const q = get(spare, width + d);
      if (q != 0) addMasses(row, b, storeAt(order + d), -q);
    }
    for (let d = 0; d < dependents; d++) {
      const share = get(b, d);
      for (let j = 0; share != 0 && j < order; j++)
        add(row, j, -share * get(constraints, d * width + j));
    }
  }
  if (solve(masses, order, right, massStride) >= 0) return false;

  clear(rates, moving * width);
  clear(jumps, dependents * width);
  for (let k = 0; k < 3 * inputRateCount; k += 3)
    set(
      rates,
      <i32>get(inputRates, k) * width + <i32>get(inputRates, k + 1),
      get(inputRates, k + 2),
    );
  findSlopes();
  for (let i = 0; i < order; i++) {
    const solved = offset(masses, i * massStride + right);
    copy(offset(rates, i * width), solved, width);
    for (let d = 0; d < dependents; d++) {
      set(jumps, d * width + i, get(solved, width + d));
      addRow(offset(rates, i * width), offset(slopes, d * width), get(solved, width + d), width);
    }
  }
  return true;
}

/** Substitutes w = Mdx x' + Mdd d' into every unknown. */
function eliminateDrives(): void {
  findSlopes();
  for (let d = 0; d < dependents; d++) {
    const store = storeAt(order + d);
    clear(spare, width);
    for (let k = 0; k < store.massCount; k++) {
      const place = <i32>get(store.masses, 2 * k);
      const slope =
        place < order ? offset(rates, place * width) : offset(slopes, (place - order) * width);
      addRow(spare, slope, massOf(store, k), width);
    }
    for (let u = 0; u < unknowns; u++) {
      const row = offset(matrix, u * stride + split);
      addRow(row, spare, get(row, width + d), width);
    }
  }
}

/** Saturating inductors need guards, although no expression depends on them. */
export function makeSaturationsLive(): void {
  for (let place = 0; place < order + dependents; place++)
    if (storeAt(place).saturation >= 0) makeLive(storeAt(place).saturation);
}

/** Returns `SOLVED`, `MASSES_CANCEL`, or the unknown that nothing decides. */
export function solveNetwork(): i32 {
  beginTerms();
  memory.copy(matrix, fixed, (unknowns * stride) << 3);
  stamp(matrix, branches, branchCount);
  const failed = solve(matrix, unknowns, split, stride);
  if (failed >= 0) return failed;
  if (!findRates()) return MASSES_CANCEL;
  eliminateDrives();
  return SOLVED;
}
