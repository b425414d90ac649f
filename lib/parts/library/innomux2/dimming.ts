import {
  above,
  all,
  choose,
  heldFor,
  lag,
  latch,
  min,
  not,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { Chip } from './chip';

const INPUT_HYSTERESIS = 0.02;

/** What ENOUT and REFOUT are to be. Filtered dimming turns the duty of PWM into a level. */
export function dim(
  { pin, sheet }: Chip,
  permitted: Condition,
): { ledsOn: Condition; brightness: Signal } {
  const pwm = above(pin.PWM, sheet.logicThreshold, INPUT_HYSTERESIS);
  const level = min(pin.ADIM, sheet.fullReference);
  if (sheet.dimming === 'direct') return { ledsOn: all(permitted, pwm), brightness: level };

  const pulsing = latch({ set: pwm, reset: heldFor(not(pwm), sheet.offDelay) });
  return {
    ledsOn: all(permitted, pulsing),
    brightness: lag(choose(pwm, level, 0), sheet.filterTime),
  };
}
