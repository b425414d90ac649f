import {
  above,
  all,
  any,
  choose,
  flipFlop,
  laterCondition,
  max,
  minus,
  not,
  sampled,
  scale,
  sum,
  time,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { FoundStrings } from './detection';

/** A period this much longer than the longest allowed is a pause, and shifts nothing. */
const PAUSE_FACTOR = 1.5;
/** Keeps a shifted edge apart from the edge that causes it. */
const LEAST_SHIFT_SECONDS = 0.2e-6;

/** The PWM of each sink: in phase, or each string later by an equal share of the last period. */
export function sequence(
  pwm: Condition,
  inputs: { sequenced: Condition; wiring: FoundStrings; longestPeriod: number },
): Condition[] {
  const { used, ganged } = inputs.wiring;
  const uses = (...pins: number[]): Condition =>
    all(...used.map((isUsed, pin) => (pins.includes(pin + 1) ? isUsed : not(isUsed))));
  const apart = not(any(...ganged.slice(0, 3).flatMap((row, pin) => row.slice(0, pin))));
  const four = all(uses(1, 2, 3, 4), apart, not(any(...ganged[3])));
  const three = all(uses(1, 2, 3), apart);
  const twoPairs = all(uses(1, 2, 3, 4), ganged[1][0], ganged[3][2], not(ganged[2][0]));
  const two = any(all(uses(1, 3), not(ganged[2][0])), twoPairs);
  const shifting = all(inputs.sequenced, any(four, three, two));

  const input = all(pwm, shifting);
  const pause = PAUSE_FACTOR * inputs.longestPeriod;
  const lastRise = sampled(time, input, { initial: -2 * pause });
  const lastFall = sampled(time, not(input));
  const measured = sampled(minus(time, lastRise), input);
  const period = choose(above(measured, pause), 0, measured);
  const periodAtFall = sampled(period, not(input));

  /** The shares of a period by which a pin is late with four, three and two strings. */
  const shifted = (...shares: [number, number, number]): Condition => {
    const due = (edge: Signal, of: Signal): Condition => {
      const [ofFour, ofThree, ofTwo] = shares.map((share) => scale(of, share));
      const shift = max(choose(four, ofFour, choose(three, ofThree, ofTwo)), LEAST_SHIFT_SECONDS);
      return above(minus(time, sum(edge, shift)), 0);
    };
    // The output is high while two flip-flops differ: a rise parts them and a fall joins them.
    const reset = not(shifting);
    const rose = flipFlop({
      data: not(laterCondition(() => fell)),
      clock: due(lastRise, period),
      reset,
    });
    const fell: Condition = flipFlop({ data: rose, clock: due(lastFall, periodAtFall), reset });
    const high = any(all(rose, not(fell)), all(not(rose), fell));
    return any(high, all(pwm, reset));
  };
  return [pwm, shifted(1 / 4, 1 / 3, 0), shifted(1 / 2, 2 / 3, 1 / 2), shifted(3 / 4, 0, 1 / 2)];
}
