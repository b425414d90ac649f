import type { Checkpoint } from '../engine';
import { copyDoubles } from '../memory/slab';
import type { SteppableEngine } from '../piecewise/steppable';
import type { LogReader } from '../switching/log';
import { findRepetition, type Repetition } from './repetition';
import type { Scratch } from './scratch';

/** Overwrites `earlier` with what has been added to the totals since then. */
function takeFrom(totals: Float64Array, earlier: Float64Array): void {
  for (let k = 0; k < totals.length; k++) earlier[k] = totals[k] - earlier[k];
}

/** This is what it takes to judge a cycle that has been stepped. */
export interface Cycle {
  readonly opening: Checkpoint;
  readonly period: number;
  readonly end: number;
  /** These are the states at its start and its end. */
  readonly first: Float64Array;
  readonly last: Float64Array;
  /** These are the joules that each source gave in it, and that went missing from each store. */
  readonly supplied: Float64Array;
  readonly missing: Float64Array;
  /** This holds the largest size of each of the circuit's own states. */
  readonly sizes: Float64Array;
  /**
   * For each guard, this holds how far it may drift down and up before the cycle is no longer the
   * same.
   */
  readonly margins: Float64Array;
  /**
   * This hash is the same for cycles that spend their time in the same equations. It only picks a
   * cached Jacobian, and every jump is checked.
   */
  readonly kind: number;
  /** Stepping it takes as long as this many pairs of steps. */
  readonly work: number;
  /** This is the key of the equation that it ends in. */
  readonly ending: number | undefined;
  /** This hash is the same if the same conditions changed, to the same levels and in the same order. */
  readonly logic: number;
  /** It is undefined if the logic does not end the cycle as it began it. */
  readonly repetition: Repetition | undefined;
}

/** Steps through a cycle, while the kernel takes notes (`kernel/assembly/cycle-notes.ts`). */
export function watchCycle(
  engine: SteppableEngine,
  { vectors }: Scratch,
  { end, period }: Pick<Cycle, 'end' | 'period'>,
  readers: readonly LogReader[],
): Cycle {
  const { wasm } = engine.kernel;
  const { energyAudit, state, system } = engine;
  const opening = engine.save();
  const first = copyDoubles(state);
  const corners = copyDoubles(engine.schedule.corners);
  const supplied = copyDoubles(energyAudit.supplied);
  const missing = copyDoubles(energyAudit.missing);
  wasm.takeLogicHash();
  wasm.beginCycle(period);
  try {
    engine.runTo(Infinity, end, readers);
  } finally {
    wasm.stopNoting();
  }
  // This makes every cycle refresh its held values at the same moments.
  engine.refreshHeldValues();
  takeFrom(energyAudit.supplied, supplied);
  takeFrom(energyAudit.missing, missing);
  const [sizes, margins] = vectors;
  return {
    opening,
    period,
    end,
    first,
    last: copyDoubles(state),
    supplied,
    missing,
    kind: wasm.endCycle(sizes.byteOffset, margins.byteOffset),
    work: wasm.workOfCycle(),
    ending: engine.topology?.dynamics.key,
    sizes: copyDoubles(sizes.subarray(0, system.width)),
    margins: copyDoubles(margins.subarray(0, 2 * system.guardCount)),
    logic: wasm.takeLogicHash(),
    repetition: findRepetition(engine, { logic: opening.logic, corners, state: first }, period),
  };
}
