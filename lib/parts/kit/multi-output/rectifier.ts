import {
  above,
  all,
  any,
  below,
  choose,
  heldFor,
  latch,
  laterCondition,
  not,
  scale,
  voltage,
  type Condition,
} from '../../../solver/language';
import type { PrimaryFigures } from './primary-figures';
import type { Primary, PrimaryContext } from './primary';

const HIGH_VOLTS = 5;
const DRIVER_OHMS = 5;
const FORWARD_SENSE_OHMS = 1e6;

/** A push-pull output against GND. Its power is part of the supply current. */
export function logicOutput(context: PrimaryContext, name: string, high: Condition): void {
  const [pin, ground] = [context.pin(name), context.pin('GND')];
  context.currentSource(`${name}-drive`, ground, pin, choose(high, HIGH_VOLTS / DRIVER_OHMS, 0));
  context.resistor(`${name}-driver`, pin, ground, DRIVER_OHMS);
}

/**
 * Drives the pin SR while the secondary conducts, as the rectifier's drain on the pin FWD shows.
 * There is one SR pulse for each pulse of the primary. Returns the level of SR.
 */
export function rectifierDrive(
  context: PrimaryContext,
  sheet: PrimaryFigures,
  { on, firing }: Primary,
  powered: Condition,
): Condition {
  const [sense, ground] = [context.pin('FWD'), context.pin('GND')];
  context.resistor('forward-sense', sense, ground, FORWARD_SENSE_OHMS);
  const forward = voltage(sense, ground);

  const driven = laterCondition(() => high);
  const armed = latch({ set: on, reset: driven });
  // In units of the threshold, which is too small a voltage for a SPICE comparator.
  const fading = above(scale(forward, 1 / sheet.rectifierOff), -1);
  const high: Condition = latch({
    set: all(armed, below(forward, -sheet.rectifierOn)),
    reset: any(firing, on, not(powered), all(heldFor(driven, sheet.rectifierBlanking), fading)),
  });
  logicOutput(context, 'SR', high);
  return high;
}
