import { choose, type Circuit, type Signal, type Trace } from '../../solver';
import { Graph, type ConditionOf } from '../../solver/graph';

/** The timers that their models mark as the delay of a protection. */
export const protectionTimers = (circuit: Circuit): ConditionOf<'timer'>[] =>
  new Graph(circuit).conditions.filter(
    (node): node is ConditionOf<'timer'> => node.is === 'timer' && node.protects === true,
  );

/** For each of those: 0 if it is reset or over, 1 if it waits, 2 if it runs. */
export const timerStates = (circuit: Circuit): Signal[] =>
  protectionTimers(circuit).map((timer) =>
    choose(timer.reset, 0, choose(timer, 0, choose(timer.run, 2, 1))),
  );

/** True if a trace of `timerStates` has run in its last window, and was never reset there. */
export const isCounting = ({ min, max }: Trace): boolean =>
  min[min.length - 1] > 0.5 && max[max.length - 1] > 1.5;
