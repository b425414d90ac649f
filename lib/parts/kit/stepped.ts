import { choose, during, toSignal, type Signal, type Value } from '../../solver/language';
import type { TimedValue } from './build';

/** A signal that is made anew from the parameters' values at each time that one of them steps. */
export function stepped(
  timelines: readonly (readonly TimedValue[])[],
  make: (...values: number[]) => Value,
): Signal {
  const times = [...new Set(timelines.flat().map(({ time }) => time))].sort((a, b) => a - b);
  const at = (time: number): Signal =>
    toSignal(make(...timelines.map((steps) => steps.findLast((step) => step.time <= time)!.value)));
  return times.slice(1).reduce((before, time) => choose(during(time), at(time), before), at(0));
}
