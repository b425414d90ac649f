import {
  above,
  all,
  any,
  below,
  latch,
  not,
  quiet,
  type Condition,
} from '../../../solver/language';
import { onTimeTimers } from '../../kit/blocks';
import { LED_PINS, type Chip } from './chip';

const SETTLE_SECONDS = 2e-6;

export interface StringFaults {
  /** For each string: it was found open or shorted, and its sink is off. */
  readonly markedOff: readonly Condition[];
  /** A pin stayed low at full power, which disables the whole LED stage. */
  readonly grounded: Condition;
  /** The OVP pin has passed its first threshold, and has not yet come back. */
  readonly railHigh: Condition;
}

export function stringProtection(
  { pin, sheet, event }: Chip,
  { onTime, clear }: { onTime: Condition; clear: Condition },
): StringFaults {
  const railHigh = above(pin.OVP, sheet.ovpThreshold, sheet.ovpHysteresis);
  const saturated = above(pin.COMP1, sheet.highClamp - sheet.saturationMargin);
  const lasted = onTimeTimers(onTime, SETTLE_SECONDS);
  const remembered = (set: Condition): Condition => latch({ set, reset: clear });

  const strings = LED_PINS.map((name, index) => {
    const channel = index + 1;
    const open = remembered(all(railHigh, below(pin[name], sheet.openThreshold), quiet(onTime)));
    const inUse = quiet(not(open));
    // An open string lifts the rail and with it every healthy pin, so that does not count.
    const shorted = remembered(
      lasted(
        all(above(pin[name], sheet.shortThreshold), inUse),
        sheet.shortDelay,
        any(clear, railHigh),
      ),
    );
    const grounded = remembered(
      lasted(
        all(below(pin[name], sheet.groundThreshold), saturated, inUse, quiet(not(shorted))),
        sheet.groundDelay,
        clear,
      ),
    );

    event({
      kind: 'led-open',
      channel,
      when: open,
      consequence: `string ${channel} counts as open and its sink is off (a grounded pin looks the same)`,
    });
    event({ kind: 'led-short', channel, when: shorted, consequence: `string ${channel} is off` });
    event({
      kind: 'led-ground',
      channel,
      when: grounded,
      consequence: `${name} counts as shorted to ground, all strings are off and VOUT is regulated`,
    });
    return { markedOff: any(open, shorted), grounded };
  });

  return {
    markedOff: strings.map((string) => string.markedOff),
    grounded: any(...strings.map((string) => string.grounded)),
    railHigh,
  };
}
