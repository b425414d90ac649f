import type { Pointer, StopReason } from './types';

/** The kernel exports these from `assembly/logic.ts` and `assembly/timers.ts`. */
export interface LogicFunctions {
  attachLogic(levels: Pointer, conditions: number, processes: number): void;
  defineCondition(
    index: number,
    needed: number,
    inverts: number,
    followers: Pointer,
    gateCount: number,
    followerCount: number,
  ): void;
  addProcess(
    kind: number,
    target: number,
    data: number,
    edge: number,
    reset: number,
    initial: number,
    formula: Pointer,
  ): void;
  watchCondition(index: number): void;
  logConditions(wanted: number): void;
  setDrives(index: number, drives: Pointer): void;
  driveAll(): void;
  publishLevels(): void;
  setCondition(index: number, level: number): void;
  settleLogic(time: number): void;
  restartLogic(time: number, isPowerOn: number): void;
  hasJustChanged(index: number): number;
  isOscillating(process: number): number;
  attachTimers(deadlines: Pointer, remaining: Pointer, conditions: number, timed: number): void;
  defineTimed(
    place: number,
    condition: number,
    kind: number,
    start: number,
    length: number,
    end: number,
  ): void;
  nextLogicTime(): number;
  postponeTimed(condition: number, span: number, time: number): void;
}

/** The kernel exports these for its event loop. */
export interface LoopFunctions {
  attach(
    present: Pointer,
    stored: Pointer,
    clock: Pointer,
    status: Pointer,
    report: Pointer,
    guards: number,
    segmentGuards: number,
  ): void;
  runEvents(): number;
  checkGuards(): StopReason;
  keepSettledState(buffer: Pointer): void;
  attachSettings(values: Pointer, count: number, stage: Pointer, stageCount: number): void;
  attachCommutations(table: Pointer): void;
  abandonCommutation(): void;
  setCacheEnd(address: Pointer): void;
  selectTopology(topology: Pointer): void;
  forgetTopologies(): void;
  writeState(slot: number, value: number): void;
  attachBounds(table: Pointer, slackFactors: Pointer, guards: number, nonlinearities: number): void;
  defineNonlinearity(
    index: number,
    kind: number,
    firstGuard: number,
    operands: number,
    isJunction: number,
  ): void;
  setKnees(index: number, count: number, knees: Pointer, slacks: Pointer): void;
  setSegment(index: number, setting: number): void;
  suspendBounds(index: number, time: number, soon: number): void;
  defineGroup(guard: number, comparators: Pointer, count: number): void;
  boundGroup(guard: number): void;
  correctSegments(): void;
  correctComparators(): void;
  attachDiodes(
    count: number,
    nonlinearities: Pointer,
    records: Pointer,
    outputs: Pointer,
    onsets: Pointer,
  ): void;
  attachFormulas(publishedLevels: Pointer, inspected: Pointer, inspectedRows: number): void;
  attachHolds(table: Pointer, count: number, times: Pointer): void;
  refreshHeldValues(time: number, share: number): void;
  findNextRefresh(): void;
  attachTrace(pieces: Pointer, pieceDoubles: number, peaks: Pointer, totals: Pointer): void;
  setTracedOutputs(count: number, products: Pointer, listed: number, sums: number): void;
}
