import {
  above,
  all,
  always,
  any,
  choose,
  clamp,
  described,
  heldFor,
  min,
  minus,
  never,
  not,
  quiet,
  sampled,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { LEAKAGE_OHMS, protectionDelay, pullCurrent } from '../../kit/blocks';
import type { Chip } from './chip';
import { logicInput } from './switcher-link';

/** ADIM is read unloaded after this long, and with the test current after as long again. */
const READ_SECONDS = 1e-3;
const TEST_AMPS = 10e-6;
const FILTER_SOURCE_OHMS = 1e3;
const SENSE_OHMS = 1;
const SENSE_LIMIT_AMPS = 1e-3;

export interface Dimming {
  /** The pulses that switch the strings: PWM, or LEDEN in analog dimming. */
  readonly pwm: Condition;
  /** The strings are to follow `pwm` one after another, where their wiring allows. */
  readonly sequenced: Condition;
  /** The screen is off, and with it the LED regulator. */
  readonly screenOff: Condition;
  /** The current of one sink that is on. */
  readonly sinkAmps: Signal;
}

/** Reads the dimming mode from ADIM once after waking, then follows the dimming pins. */
export function dimming(chip: Chip, awake: Condition): Dimming {
  const { pin, sheet } = chip;
  const [pwmPin, enablePin] = [logicInput(chip, 'PWM'), logicInput(chip, 'LEDEN')];
  const [firstRead, secondRead] = [1, 2].map((n) => heldFor(awake, n * READ_SECONDS));
  const unloaded = sampled(pin.ADIM, firstRead);
  const pulledUp = above(unloaded, sheet.modeThreshold);
  chip.pass('ADIM', 'GND', choose(all(pulledUp, firstRead, not(secondRead)), TEST_AMPS, 0));
  chip.pullDown('ADIM', LEAKAGE_OHMS);
  const drop = minus(unloaded, sampled(pin.ADIM, secondRead));
  const weakPullUp = above(drop, TEST_AMPS * sheet.sequenceResistance);
  const analog = all(secondRead, not(pulledUp));

  const filterAmps = min(sheet.filterCurrent, pullCurrent(pin.ADIM, pin.BP, FILTER_SOURCE_OHMS));
  chip.pass('BP', 'ADIM', choose(all(analog, pwmPin), filterAmps, 0));

  const stayedLow = (high: Condition, name: string, applies: Condition): Condition =>
    protectionDelay(
      all(described(not(high), `${name} stayed low`), quiet(all(awake, applies))),
      sheet.standbyDelay,
    );
  const fullScale = choose(analog, clamp(pin.ADIM, 0, sheet.senseVoltage), sheet.senseVoltage);
  return {
    pwm: any(all(analog, enablePin), all(pulledUp, pwmPin)),
    sequenced: any(
      all(pulledUp, not(weakPullUp)),
      all(analog, sheet.hybridPwm === 'sequenced' ? always : never),
    ),
    screenOff: any(
      all(not(enablePin), quiet(pulledUp)),
      stayedLow(pwmPin, 'PWM', pulledUp),
      stayedLow(enablePin, 'LEDEN', analog),
    ),
    sinkAmps: mirroredCurrent(chip, choose(awake, fullScale, 0)),
  };
}

/** Holds IS at `volts`, and multiplies the current that leaves it. */
function mirroredCurrent(chip: Chip, volts: Signal): Signal {
  const { pin, sheet } = chip;
  const amps = clamp(pullCurrent(pin.IS, volts, SENSE_OHMS), -SENSE_LIMIT_AMPS, SENSE_LIMIT_AMPS);
  chip.pass('GND', 'IS', amps);
  chip.pullDown('IS', LEAKAGE_OHMS);
  return clamp(scale(amps, sheet.currentGain), sheet.lowestCurrent, sheet.highestCurrent);
}
