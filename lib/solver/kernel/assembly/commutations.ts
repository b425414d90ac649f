// A commutation is the change of the power stage's diodes that follows an edge. Searching for it takes
// several topologies, but the same edge nearly always ends in the same one. So this file remembers
// where each edge led, and that outcome is tried first. A guess that does not fit is taken back.
import { moveToSegment, nonlinearityAt, SEGMENT_MASK } from './bounds';
import { isNoting, markCrossed } from './cycle-notes';
import { noteSegmentChange } from './diode-use';
import { beginKick, isWithinKick } from './kicks';
import { CHOICE, COMMUTATION_SIZE, MOST_COMMUTATIONS, STATUS_COMMUTATIONS } from './layout';
import { STATUS_LESSONS, STATUS_STAGE, TABLE_BITS } from './layout';
import { settingOf, stageCount, stageMembers } from './settings';
import { allocateZeros, getInteger, setInteger, tick } from './sizes';
import { status, topology } from './topology';

const NONE = -1;
/** The search moves on by a part of a tick for each diode, so it may take this many ticks. */
const LONGEST_TICKS = 3;

// A commutation is these integers. Each change is a member of the stage, shifted left, plus its segment.
const CHANGE_COUNT = 0;
const KICKS = 1;
const CHANGES = 2;

/** This holds the hash of each edge: the power stage's settings before and after it. Their outcomes follow. */
let edges: usize = 0;
/** These are the present edge, and the stage's hash, the time and the stage's segments just after it. */
let edge = NONE;
let stageAtEdge = 0;
let edgeTime: f64 = 0;
let segmentsBefore: usize = 0;
/** This is the place of the present commutation in the table, or the first free one. */
let place = 0;

export function attachCommutations(table: usize): void {
  edges = table;
  segmentsBefore = allocateZeros(stageCount << 2);
}

function commutationAt(index: i32): usize {
  return edges + ((MOST_COMMUTATIONS + index * COMMUTATION_SIZE) << 2);
}

function isKnown(): bool {
  return place < getInteger(status, STATUS_COMMUTATIONS);
}

function segmentOfMember(member: i32): i32 {
  return settingOf(getInteger(stageMembers, member)) & SEGMENT_MASK;
}

export function isCommuting(): bool {
  return edge != NONE;
}

export function abandonCommutation(): void {
  edge = NONE;
}

/** Begins a commutation at the present settings. Returns true if it has moved them to a guess. */
export function beginCommutation(time: f64): bool {
  const count = getInteger(status, STATUS_COMMUTATIONS);
  stageAtEdge = getInteger(status, STATUS_STAGE);
  edge = (stageAtEdge + 3 * topology.stage) & i32.MAX_VALUE;
  edgeTime = time;
  for (place = 0; place < count && getInteger(edges, place) != edge;) place++;
  for (let k = 0; k < stageCount; k++) setInteger(segmentsBefore, k, segmentOfMember(k));
  const known = commutationAt(place);
  const changes = isKnown() ? getInteger(known, CHANGE_COUNT) : 0;
  for (let k = 0; k < changes; k++) {
    const change = getInteger(known, CHANGES + k);
    moveToSegment(getInteger(stageMembers, change >>> TABLE_BITS), change & SEGMENT_MASK);
  }
  return changes > 0;
}

export function takeGuessBack(): void {
  for (let k = 0; k < stageCount; k++) {
    if (segmentOfMember(k) != getInteger(segmentsBefore, k))
      moveToSegment(getInteger(stageMembers, k), getInteger(segmentsBefore, k));
  }
}

/** Notes all that the search would have noted on its way to the guess. */
export function keepGuess(): void {
  const known = commutationAt(place);
  for (let k = 0; k < getInteger(known, CHANGE_COUNT); k++) {
    const index = getInteger(stageMembers, getInteger(known, CHANGES + k) >>> TABLE_BITS);
    noteSegmentChange(nonlinearityAt(index).firstGuard);
    if (isNoting) markCrossed(nonlinearityAt(index).firstGuard);
  }
  if (getInteger(known, KICKS)) beginKick(edgeTime);
}

/** True if a knee that is passed at this time still belongs to the present commutation. */
export function isWithinCommutation(time: f64): bool {
  return time - edgeTime < LONGEST_TICKS * tick;
}

/** Writes an integer of the table, and counts that as a lesson if it is new. */
function learn(array: usize, index: i32, value: i32): void {
  if (getInteger(array, index) == value) return;
  setInteger(array, index, value);
  setInteger(status, STATUS_LESSONS, getInteger(status, STATUS_LESSONS) + 1);
}

/** Remembers the selected topology as the outcome of the commutation. */
export function endCommutation(): void {
  const hash = edge;
  edge = NONE;
  if (!isKnown()) {
    if (stageAtEdge == topology.stage) return;
    place %= MOST_COMMUTATIONS;
    learn(status, STATUS_COMMUTATIONS, place + 1);
    learn(edges, place, hash);
  }
  const outcome = commutationAt(place);
  let changes = 0;
  for (let k = 0; k < stageCount && CHANGES + changes < COMMUTATION_SIZE; k++) {
    // A timer that was run in passing may have moved a switch since.
    const isSwitch = nonlinearityAt(getInteger(stageMembers, k)).kind == CHOICE;
    if (!isSwitch && segmentOfMember(k) != getInteger(segmentsBefore, k))
      learn(outcome, CHANGES + changes++, (k << TABLE_BITS) + segmentOfMember(k));
  }
  learn(outcome, CHANGE_COUNT, changes);
  learn(outcome, KICKS, <i32>isWithinKick(edgeTime, edgeTime));
}
