import {
  above,
  all,
  any,
  below,
  choose,
  heldFor,
  latch,
  laterCondition,
  min,
  minus,
  named,
  not,
  quiet,
  type Condition,
} from '../../../solver/language';
import { onTimeTimers } from '../../kit/blocks';
import type { Chip } from './chip';

/** Under the shortest on-time of PWM dimming, 4.8 µs. */
const SETTLE_SECONDS = 2e-6;
/** A pin that is to be ignored gets this voltage, so that it is never the lowest. */
export const IGNORED_PIN_VOLTS = 200;

interface Inputs {
  /** The sinks of the strings in use are on. */
  readonly onTime: Condition;
  readonly unused: readonly Condition[];
  readonly reset: Condition;
}

/** Finds open and shorted strings while they run. For each channel: it is disabled, for any reason. */
export function protectStrings(chip: Chip, { onTime, unused, reset }: Inputs): Condition[] {
  const { pin, channels, sheet } = chip;
  const lasted = onTimeTimers(onTime, SETTLE_SECONDS);
  const inUse = channels.map((_, index) => quiet(not(laterCondition(() => disabled[index]))));

  // An open string lifts the rail and with it every healthy pin, so it is left out of the lowest.
  const lowest = min(
    choose(below(pin.EXT, sheet.detectionThreshold), IGNORED_PIN_VOLTS, pin.EXT),
    ...channels.map(({ volts, low }, index) =>
      choose(all(inUse[index], not(low)), volts, IGNORED_PIN_VOLTS),
    ),
  );
  const lifted = channels.map(({ volts }, index) =>
    all(above(volts, sheet.openContrast), inUse[index]),
  );

  const disabled: Condition[] = channels.map(({ name, volts, low, report }, index) => {
    const confirmed = (fault: Condition, seconds: number): Condition =>
      latch({ set: lasted(all(fault, inUse[index]), seconds, reset), reset });
    const excess = named(minus(volts, lowest), {
      name: `${name}, less the lowest of the ICC pins and EXT,`,
      unit: 'V',
      pin: name,
    });
    const shorted = confirmed(above(excess, sheet.imbalanceThreshold), sheet.stringFaultDelay);

    // As the rail first rises the longest string lights last, so the quick test waits until it has
    // lit.
    const hasLit = latch({ set: heldFor(all(onTime, not(low)), SETTLE_SECONDS), reset });
    const open = any(
      confirmed(all(low, any(...lifted), quiet(hasLit)), sheet.stringFaultDelay),
      confirmed(low, sheet.loneOpenDelay),
    );

    const outcome = 'and is off until BP is reset';
    report('led-short', shorted, `string ${index + 1} counts as shorted ${outcome}`);
    report('led-open', open, `string ${index + 1} counts as open ${outcome}`);
    return any(unused[index], open, shorted);
  });
  return disabled;
}
