import {
  above,
  all,
  below,
  described,
  flipFlop,
  heldFor,
  max,
  minus,
  not,
  quiet,
  sampled,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { formatValue } from '../../../units';
import { pullCurrent } from '../../kit/blocks';
import { ICC_PINS, type Chip } from './chip';
import type { StartUp } from './start-up';

/** How long a pin is probed. */
export const PROBE_SECONDS = 20e-6;
const PROBE_OHMS = 10e3;
/** Pins that stay this close while each is pulled to a level of its own are on one net. */
const GANGED_VOLTS = 20e-6;

/** The current into a pin that is being probed: it is pulled weakly to as many volts as its number. */
export const probeCurrent = (volts: Signal, index: number): Signal =>
  scale(pullCurrent(volts, index + 1, PROBE_OHMS), -1);

/** The comparators on one ICC pin. */
export interface PinLevels {
  readonly low: Condition;
  readonly nearRail: Condition;
}

export const pinLevels = ({ pin, sheet }: Chip): PinLevels[] =>
  ICC_PINS.map((name) => {
    const low = below(pin[name], sheet.openThreshold);
    // Under a rail that has collapsed, every pin is near it.
    const near = all(below(minus(pin.VLED, pin[name]), sheet.shortMargin), not(low));
    const margin = formatValue(sheet.shortMargin, 'V');
    return { low, nearRail: described(near, `${name} stayed within ${margin} of VLED`) };
  });

/** What start-up found on the ICC pins. */
export interface FoundStrings {
  /** The pin has a healthy string. */
  readonly used: readonly Condition[];
  /** `ganged[a][b]`, for b < a: the two pins are on one net. */
  readonly ganged: readonly (readonly Condition[])[];
}

export interface Detection extends FoundStrings {
  /** Each pin draws the detection current. */
  readonly sensing: Condition;
  readonly probing: Condition;
  readonly done: Condition;
  /** For each pin: what was wrong with it. */
  readonly found: readonly Record<'open' | 'grounded' | 'shorted', Condition>[];
  /** For each pin: it is shorted to a rail that would rise beyond its rating. */
  readonly unsafe: readonly Condition[];
}

/**
 * A small current runs through the strings during the ramp, and at its end each pin is read. A
 * probe then tells an open pin from a grounded one, and finds the pins that are ganged.
 */
export function detect(chip: Chip, start: StartUp, levels: readonly PinLevels[]): Detection {
  const { pin, sheet } = chip;
  const sensing = all(start.staged, not(start.ramped));
  const probed = heldFor(start.ramped, PROBE_SECONDS);
  const done = heldFor(start.ramped, 1.5 * PROBE_SECONDS);
  const read = (data: Condition, clock: Condition): Condition =>
    flipFlop({ data, clock, reset: not(start.staged) });

  const highestRail = sheet.lowVoltageLimit;
  const highVoltage = described(
    above(minus(pin.VLED, scale(pin.FB3, highestRail / sheet.reference)), 0),
    `FB3's divider lets VLED pass ${formatValue(highestRail, 'V')}`,
  );

  const pins = levels.map(({ low, nearRail }, index) => {
    const name = ICC_PINS[index];
    const dark = read(low, start.ramped);
    const shorted = read(nearRail, start.ramped);
    const stuck = read(low, probed);
    const seen = (is: Condition, text: string): Condition =>
      described(all(done, is), `at the end of start-up ${name} ${text}`);
    return {
      used: all(done, not(dark), not(shorted)),
      open: seen(all(dark, not(stuck)), 'carried no current, and a test current lifted it'),
      grounded: seen(all(dark, stuck), 'was at ground, and a test current could not lift it'),
      shorted: seen(shorted, `was within ${formatValue(sheet.shortMargin, 'V')} of VLED`),
      unsafe: all(heldFor(all(nearRail, quiet(sensing)), sheet.stringFaultDelay), highVoltage),
    };
  });

  const ganged = ICC_PINS.map((a, index) =>
    ICC_PINS.slice(0, index).map((b) => {
      const apart = scale(minus(pin[a], pin[b]), 1 / GANGED_VOLTS);
      return all(probed, below(sampled(max(apart, scale(apart, -1)), probed), 1));
    }),
  );

  return {
    sensing,
    probing: all(start.ramped, not(probed)),
    done,
    used: pins.map(({ used }) => used),
    ganged,
    found: pins,
    unsafe: pins.map(({ unsafe }) => unsafe),
  };
}
