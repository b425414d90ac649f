// This file makes a `Topology` of the network as it was last solved.
import { allocate } from './arena';
import { guardCount, nonlinearityAt } from './bounds';
import { hash } from './dense';
import { markDrivers, quickHash } from './drivers';
import { Dynamics, newDynamics } from './dynamics';
import { blockers, sources } from './energy-audit';
import { BUILT_CONSTRAINTS, BUILT_GUARDS, BUILT_IDS, BUILT_ROWS, CURVE } from './layout';
import { constraints, jumps, makeSaturationsLive, order, projectTerms, rates } from './network';
import { pack } from './packed';
import { hashOfSetting, stageCount, stageMembers } from './settings';
import { allocateDoubles, allocateZeros, copy, dependents, get, moving } from './sizes';
import { getInteger, offset, setInteger, width } from './sizes';
import { addTerms, expand, expandOperand, liveAt, liveCount, nextExpression } from './terms';
import { operandOf, solvedSettingOf } from './terms';
import { firstComparator, Topology } from './topology';

/** These lists of expressions give the comparators' inputs, and what the energy audit reads. */
let comparatorInputs: usize = 0;
let supplies: usize = 0;
let blockedVolts: usize = 0;
/** Dense rows are written here. */
let rows: usize = 0;
let ids: usize = 0;
let movingRows = 0;
let constantRows = 0;

export function attachBuilder(inputs: usize, supplied: usize, blocked: usize, mostRows: i32): void {
  comparatorInputs = inputs;
  supplies = supplied;
  blockedVolts = blocked;
  ids = allocate((2 * guardCount) << 2);
  rows = allocateDoubles((mostRows + 2 * guardCount) * width);
}

/** Packs the rows of a list of expressions. */
export function packExpressions(list: usize, count: i32): usize {
  for (let k = 0; k < count; k++, list = nextExpression(list)) {
    expand(list);
    projectTerms(offset(rows, k * width), width);
  }
  return pack(rows, count);
}

/** Adds the present terms as a guard. Those that do not move wait from row `guardCount` on. */
function addGuard(id: i32): void {
  const row = offset(rows, movingRows * width);
  projectTerms(row, width);
  let column = 0;
  while (column < moving && get(row, column) == 0) column++;
  if (column < moving) return setInteger(ids, movingRows++, id);
  copy(offset(rows, (guardCount + constantRows) * width), row, width);
  setInteger(ids, guardCount + constantRows++, id);
}

/** A nonlinearity that nothing depends on in this topology gets no guard. */
function writeGuardRows(): void {
  movingRows = constantRows = 0;
  let input = comparatorInputs;
  for (let id = firstComparator; id < guardCount; id++, input = nextExpression(input)) {
    expand(input);
    addGuard(id);
  }
  makeSaturationsLive();
  // The list grows during the loop, since a guard may depend on further nonlinearities.
  for (let place = 0; place < liveCount; place++) {
    const index = liveAt(place);
    const nonlinearity = nonlinearityAt(index);
    for (let k = 0; k < nonlinearity.operands; k++) {
      if (nonlinearity.kind == CURVE) expandOperand(index);
      else if (k == solvedSettingOf(index)) continue;
      else {
        expand(operandOf(index, k));
        addTerms(operandOf(index, solvedSettingOf(index)), -1);
      }
      addGuard(nonlinearity.firstGuard + k);
    }
  }
  copy(offset(rows, movingRows * width), offset(rows, guardCount * width), constantRows * width);
  memory.copy(ids + (movingRows << 2), ids + (guardCount << 2), constantRows << 2);
}

/** Returns a hash that is the same for the same equation, whenever it is built. */
export function hashOfRates(): f64 {
  return hash(rates, moving * width);
}

export function buildDynamics(hash: f64): usize {
  const made = newDynamics(rates);
  made.hash = hash;
  made.drivers = allocate(width);
  markDrivers(rates, order, made.drivers);
  made.quickHash = quickHash(rates);
  return changetype<usize>(made);
}

function solvedStage(): i32 {
  let stage = 0;
  for (let k = 0; k < stageCount; k++) {
    const member = getInteger(stageMembers, k);
    stage ^= hashOfSetting(member, solvedSettingOf(member));
  }
  return stage;
}

/** `hash` and `check` are those of the settings. `results` gets what `layout.ts` lists. */
export function buildTopology(dynamics: usize, hash: i32, check: i32, results: usize): usize {
  const made = changetype<Topology>(allocateZeros(offsetof<Topology>()));
  writeGuardRows();
  made.dynamics = changetype<Dynamics>(dynamics);
  made.hash = hash;
  made.check = check;
  made.stage = solvedStage();
  made.movingRows = movingRows;
  made.rows = movingRows + constantRows;
  made.guards = pack(rows, made.rows);
  made.ids = allocate(made.rows << 2);
  memory.copy(made.ids, ids, made.rows << 2);
  made.jumps = allocateDoubles(dependents * width);
  copy(made.jumps, jumps, dependents * width);
  made.constraints = pack(constraints, dependents);
  made.supplies = packExpressions(supplies, 2 * sources);
  made.blockers = packExpressions(blockedVolts, blockers);
  setInteger(results, BUILT_GUARDS, <i32>made.guards);
  setInteger(results, BUILT_CONSTRAINTS, <i32>made.constraints);
  setInteger(results, BUILT_IDS, <i32>made.ids);
  setInteger(results, BUILT_ROWS, made.rows);
  return changetype<usize>(made);
}
