import {
  all,
  choose,
  divide,
  heldFor,
  later,
  minus,
  sampled,
  scale,
  sum,
  time,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { Steering } from './steering';

/** Rates are means over about this long. */
const RATE_SECONDS = 1e-3;
/** With no pulse for this long, the rates fall to zero. */
const SILENCE_SECONDS = 10e-3;

export interface PulseMeter {
  readonly tick: Condition;
  /** As `tick` rises: the time since it last did. For use under `sampled` only. */
  readonly gap: Signal;
  /** For each output, in the order of `Steering.selected`: it has the pulse that is under way. */
  readonly feeding: readonly Condition[];
  /** For each output: its pulses per second. */
  readonly rates: readonly Signal[];
}

export function meterPulses({ tick, selected, pulsing }: Steering): PulseMeter {
  const gap = minus(time, sampled(time, tick));
  const silent = heldFor(tick, SILENCE_SECONDS);
  const rates = selected.map((chosen) => {
    const remembered = scale(
      later(() => rate),
      RATE_SECONDS,
    );
    const rate: Signal = sampled(
      divide(sum(remembered, choose(chosen, 1, 0)), sum(gap, RATE_SECONDS)),
      tick,
      { reset: silent },
    );
    return rate;
  });
  return { tick, gap, rates, feeding: selected.map((chosen) => all(chosen, pulsing)) };
}
