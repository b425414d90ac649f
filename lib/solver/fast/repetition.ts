import type { LogicState } from '../logic/logic';
import type { SteppableEngine } from '../piecewise/steppable';
import { isMultiple } from './timebase';

/** This says how a cycle may be repeated without stepping through it. */
export interface Repetition {
  /** Each cycle sets these timers and clocks anew. */
  readonly timers: readonly number[];
  /** At this time, the first thing is due that is no part of the cycle. */
  readonly until: number;
}

/** This is how things stood when a cycle began. */
export interface CycleStart {
  readonly logic: LogicState;
  readonly corners: Float64Array;
  readonly state: Float64Array;
}

/**
 * Returns undefined unless the engine has ended a cycle with its logic and its sources as it began
 * it.
 */
export function findRepetition(
  { schedule, system, state, stop }: SteppableEngine,
  opening: CycleStart,
  period: number,
): Repetition | undefined {
  const { levels, deadlines, remaining } = opening.logic;
  const dividesPeriod = (own: number): boolean => own < 2 * period && isMultiple(period, own);
  const timers: number[] = [];
  let until = stop;
  for (let k = 0; k < levels.length; k++) if (schedule.levels[k] !== levels[k]) return undefined;
  for (const index of schedule.timed) {
    const deadline = schedule.deadlines[index];
    if (schedule.remaining[index] !== remaining[index]) return undefined;
    if (deadline === deadlines[index]) {
      until = Math.min(until, deadline);
      continue;
    }
    const node = system.graph.conditions[index];
    const renewed = Math.abs(deadline - deadlines[index] - period) < 0.01 * period;
    if (!renewed || (node.is === 'clock' ? !dividesPeriod(node.period) : node.is !== 'timer'))
      return undefined;
    timers.push(index);
  }
  const { waves } = system.inputs;
  for (let k = 0; k < waves.length; k++) {
    const wave = waves[k];
    if (schedule.corners[k] === opening.corners[k]) until = Math.min(until, schedule.corners[k]);
    else if (wave?.shape !== 'pulse' || !dividesPeriod(wave.period)) return undefined;
    else until = Math.min(until, wave.delay + (wave.cycles ?? Infinity) * wave.period);
  }
  const resampled = system.sampledSlots.some((slot) => opening.state[slot] !== state[slot]);
  return resampled ? undefined : { timers, until };
}
