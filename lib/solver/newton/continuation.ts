import { SHUNT_SIEMENS } from './equations';
import { noConvergence, noPath, outOfDomain, runaway, undetermined } from './errors';
import { STAGES } from './radau';
import type { StageSolver } from './stage-solver';

export interface EulerStep {
  /** This is its length, in seconds. */
  readonly step: number;
  /** The waveforms are taken this long after its start. */
  readonly offset: number;
  /** An error names this time. The operating point has none. */
  readonly time?: number;
}

const FIRST_LEAK = 1;
const LAST_LEAK = 1e-14;
const MOST_SOLVES = 300;

/** A floating cluster reaches this voltage if one microamp has nowhere to go. */
const FLOATING_VOLTS = 1e9;
const RUNAWAY = 1e18;

/**
 * Follows the solution as `setting` takes the problem from an easy one, at 0, to the true one,
 * at 1. The stride grows after a success and shrinks after a failure.
 */
function follow(solver: StageSolver, solve: () => boolean, setting: (at: number) => void): boolean {
  setting(0);
  if (!solve()) return false;
  const good = solver.end.slice();
  for (let at = 0, stride = 0.05, count = 0; count < MOST_SOLVES && stride > 1e-5; count++) {
    const next = Math.min(at + stride, 1);
    setting(next);
    if (!solve()) {
      solver.end.set(good);
      stride /= 4;
    } else if (next === 1) {
      return true;
    } else {
      good.set(solver.end);
      at = next;
      stride *= 1.5;
    }
  }
  return false;
}

/**
 * Runs a pseudo-transient, in which every node settles as if it had a capacitor. That gets past
 * folds, where `follow` stops.
 */
function relax(solver: StageSolver, solve: () => boolean): boolean {
  const good = solver.end.slice();
  solver.leak = FIRST_LEAK;
  for (let count = 0; count < 3 * MOST_SOLVES && solver.leak < 1e9; count++) {
    solver.anchors.set(good.subarray(0, solver.anchors.length));
    if (!solve()) {
      solver.end.set(good);
      solver.leak = Math.max(solver.leak, LAST_LEAK) * 8;
    } else if (solver.leak === 0) {
      return true;
    } else {
      good.set(solver.end);
      solver.leak = solver.leak > LAST_LEAK ? solver.leak / 2 : 0;
    }
  }
  return false;
}

function solveGradually(solver: StageSolver, step: number, offset: number): boolean {
  const solve = (): boolean => solver.euler(step, offset);
  const stepLeak = (at: number): void => {
    solver.leak = at < 1 ? FIRST_LEAK * (LAST_LEAK / FIRST_LEAK) ** at : 0;
  };
  const methods = [
    () => follow(solver, solve, stepLeak),
    () => follow(solver, solve, (at) => (solver.drive = at)),
    () => relax(solver, solve),
  ];
  return methods.some((method) => {
    solver.end.set(solver.start);
    solver.anchors.set(solver.start.subarray(0, solver.anchors.length));
    const solved = method();
    solver.leak = 0;
    solver.drive = 1;
    return solved;
  });
}

/**
 * Solves a backward Euler step, or throws. It tries Newton's method alone, and then gmin stepping,
 * source stepping and a pseudo-transient.
 */
export function solveInstant(solver: StageSolver, { step, offset, time }: EulerStep): void {
  const { equations, jacobian } = solver;
  jacobian.singularRow = solver.worstSource = -1;
  solver.end.set(solver.start);
  if (solver.euler(step, offset)) return;
  const { singularRow } = jacobian;
  if (solveGradually(solver, step, offset)) return;
  const part = equations.sources.get(solver.worstSource);
  if (singularRow >= 0) throw undetermined(equations.placeOf(singularRow), time);
  if (part === undefined) throw runaway(equations.placeOf(largestUnknown(solver)), time);
  throw noConvergence({ parts: [part], nodes: [] }, time);
}

function largestUnknown({ start, size }: StageSolver): number {
  let largest = 0;
  for (let k = 1; k < size; k++) if (Math.abs(start[k]) > Math.abs(start[largest])) largest = k;
  return largest;
}

/** Throws if a source has no value, as after a division by zero, at a stage from `first` on. */
export function checkDomain(solver: StageSolver, first: number, time?: number): void {
  const { tape, equations } = solver;
  for (let s = first; tape.outOfDomain && s < STAGES; s++) {
    const slots = solver.stages[s].slice();
    tape.strict = true;
    tape.run(slots);
    tape.strict = false;
    for (const [slot, part] of equations.sources) {
      if (Number.isNaN(slots[slot])) throw outOfDomain({ parts: [part], nodes: [] }, time);
    }
  }
}

/**
 * Throws if the solution that was last committed has a voltage or a current that no circuit
 * reaches.
 */
export function checkBounds(solver: StageSolver, time?: number): void {
  const { equations, start } = solver;
  for (let k = 0; k < equations.leaders.length; k++) {
    const leader = equations.leaders[k];
    if (Math.abs(start[leader]) < FLOATING_VOLTS) continue;
    // If anything but the shunt carries the current, the node has a path and is merely at a high
    // voltage.
    const shunted = solver.rows.size(leader, start) < 500 * SHUNT_SIEMENS * Math.abs(start[leader]);
    if (shunted) throw noPath(equations.placeOf(leader), time);
  }
  const largest = largestUnknown(solver);
  if (Math.abs(start[largest]) > RUNAWAY) throw runaway(equations.placeOf(largest), time);
}
