import {
  above,
  all,
  any,
  below,
  latch,
  not,
  quiet,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { ended, protectionDelay } from '../../kit/blocks';
import type { Chip } from './chip';

/** Feedback open, and the OVP pin's second threshold. Only UVLO clears them. */
export function latchOff({ pin, sheet, event }: Chip, awake: Condition): Condition {
  const armed = quiet(protectionDelay(awake, sheet.feedbackBlanking));
  const untilUvlo = (set: Condition): Condition => latch({ set, reset: not(awake) });
  const feedbackOpen = untilUvlo(all(below(pin.FB, sheet.feedbackOpen), armed));
  const runaway = untilUvlo(above(pin.OVP, sheet.ovpLatch));
  const latched = any(feedbackOpen, runaway);

  event({ kind: 'feedback-open', when: feedbackOpen, consequence: 'the feedback counts as open' });
  event({ kind: 'overvoltage', when: runaway, consequence: 'the LED rail is out of control' });
  event({
    kind: 'latch-off',
    when: latched,
    consequence: 'the power and the LEDs are off until VIN falls into undervoltage',
  });
  return latched;
}

/** Not armed in the gaps of PWM dimming, where the LED winding has left VOUT rightly high. */
export function outputOvervoltage({ pin, sheet, event }: Chip, armed: Condition): Condition {
  const level = sheet.feedbackOvervoltage * sheet.reference;
  const high = above(pin.FB, level, sheet.feedbackHysteresis);
  const tripped = all(high, quiet(armed));
  event({
    kind: 'overvoltage',
    when: tripped,
    consequence: 'OPT stops the power until VOUT falls',
  });
  return tripped;
}

export function thermalShutdown({ sheet, event }: Chip, awake: Condition, die: Signal): Condition {
  const hot = above(die, sheet.shutdownTemperature, sheet.shutdownHysteresis);
  const tripped = all(hot, quiet(awake));
  event({
    kind: 'over-temperature',
    when: tripped,
    consequence: 'the power and the LEDs are off until it cools',
  });
  event({ kind: 'recovered', when: ended(hot), consequence: 'thermal shutdown is over' });
  return tripped;
}
