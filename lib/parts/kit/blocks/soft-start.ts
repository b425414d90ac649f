import {
  all,
  choose,
  heldFor,
  integral,
  not,
  type Condition,
  type Signal,
} from '../../../solver/language';

/** A level that is zero until `on`, then rises in a straight line to `final`. Costs one state. */
export function softStart(
  on: Condition,
  final: number,
  seconds: number,
): { level: Signal; done: Condition } {
  const done = heldFor(on, seconds);
  const rising = integral(final / seconds, { reset: not(all(on, not(done))) });
  return { level: choose(done, final, rising), done };
}
