import type { LogicState } from '../logic/logic';
import type { PiecewiseEngine } from '../piecewise/engine';
import { isMultiple } from './rhythm';

/** How a cycle may be repeated without stepping through it. */
export interface Repetition {
  /** The timers and clocks that each cycle sets anew. */
  readonly timers: readonly number[];
  /** The first thing that is due and is no part of the cycle. */
  readonly until: number;
}

/** How things stood as a cycle began. */
export interface Opening {
  readonly logic: LogicState;
  readonly corners: Float64Array;
  readonly state: Float64Array;
}

/** Undefined unless the engine has ended a cycle with its logic and its sources as it began it. */
export function findRepetition(
  { logic, sources, system, space, stop }: PiecewiseEngine,
  opening: Opening,
  period: number,
): Repetition | undefined {
  const { levels, deadlines, remaining } = opening.logic;
  const beats = (own: number): boolean => own < 2 * period && isMultiple(period, own);
  const timers: number[] = [];
  let until = stop;
  for (let k = 0; k < levels.length; k++) if (logic.levels[k] !== levels[k]) return undefined;
  for (const index of logic.timed) {
    const deadline = logic.deadlines[index];
    if (logic.remaining[index] !== remaining[index]) return undefined;
    if (deadline === deadlines[index]) {
      until = Math.min(until, deadline);
      continue;
    }
    const node = system.graph.conditions[index];
    const renewed = Math.abs(deadline - deadlines[index] - period) < 0.01 * period;
    if (!renewed || (node.is === 'clock' ? !beats(node.period) : node.is !== 'timer'))
      return undefined;
    timers.push(index);
  }
  const { waves } = system.inputs;
  for (let k = 0; k < waves.length; k++) {
    const wave = waves[k];
    if (sources.times[k] === opening.corners[k]) until = Math.min(until, sources.times[k]);
    else if (wave?.shape !== 'pulse' || !beats(wave.period)) return undefined;
    else until = Math.min(until, wave.delay + (wave.cycles ?? Infinity) * wave.period);
  }
  const resampled = sources.sampledSlots.some((slot) => opening.state[slot] !== space.state[slot]);
  return resampled ? undefined : { timers, until };
}
