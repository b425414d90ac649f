import {
  above,
  all,
  any,
  choose,
  clamp,
  described,
  flipFlop,
  heldFor,
  integral,
  latch,
  later,
  laterCondition,
  minus,
  not,
  sampled,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { formatValue } from '../../../units';
import { protectionDelay, pullCurrent } from '../../kit/blocks';
import type { Chip } from './chip';

/** Keeps a slow edge from crossing the logic threshold twice. */
const LOGIC_HYSTERESIS = 0.02;
const ISET_OHMS = 10;
const ISET_LIMIT_AMPS = 100e-6;
const IMPEDANCE_TEST_AMPS = 1e-6;
const IMPEDANCE_TEST_SECONDS = 10e-6;
/** A one-pole filter rises from 10% to 90% in this many time constants. */
export const RISE_IN_TIME_CONSTANTS = Math.log(9);

export interface Dimming {
  readonly pdimHigh: Condition;
  readonly adimHigh: Condition;
  /** ADIM has been low for longer than analog dimming ever keeps it low. */
  readonly softGap: Condition;
  /** PDIM or ADIM has been low for long enough to disable the LED stage. */
  readonly dimmedOff: Condition;
  /** The current of a string that is on, after analog dimming. */
  readonly stringCurrent: Signal;
}

export function dimming(chip: Chip, awake: Condition): Dimming {
  const { pin, sheet } = chip;
  const [pdimHigh, adimHigh] = (['PDIM', 'ADIM'] as const).map((name) => {
    chip.pullDown(name, sheet.dimmingPullDown);
    return above(pin[name], sheet.logicThreshold, LOGIC_HYSTERESIS);
  });
  const stayedLow = (name: string, high: Condition): Condition =>
    described(
      protectionDelay(all(awake, not(high)), sheet.standbyDelay),
      `${name} stayed low for ${formatValue(sheet.standbyDelay, 's')}`,
    );

  const filtered = later(() => stringCurrent);
  const step = minus(choose(adimHigh, fullCurrent(chip, awake), 0), filtered);
  const stringCurrent: Signal = integral(
    choose(
      highImpedance(chip, awake, adimHigh),
      scale(step, RISE_IN_TIME_CONSTANTS / sheet.slowRise),
      scale(step, RISE_IN_TIME_CONSTANTS / sheet.fastRise),
    ),
  );

  return {
    pdimHigh,
    adimHigh,
    softGap: heldFor(not(adimHigh), 1 / sheet.analogFrequency),
    dimmedOff: any(stayedLow('PDIM', pdimHigh), stayedLow('ADIM', adimHigh)),
    stringCurrent,
  };
}

/** Holds ISET at its voltage, and mirrors the current that leaves it. */
function fullCurrent(chip: Chip, awake: Condition): Signal {
  const { pin, sheet } = chip;
  const drive = pullCurrent(pin.ISET, choose(awake, sheet.isetVoltage, 0), ISET_OHMS);
  const amps = clamp(drive, -ISET_LIMIT_AMPS, ISET_LIMIT_AMPS);
  chip.source('ISET', amps);
  return clamp(scale(amps, sheet.currentConstant / sheet.isetVoltage), 0, sheet.currentLimit);
}

/**
 * Finds the impedance behind ADIM from how far a small current pulls the pin down, once after
 * waking. The answer counts only if the pulse outlasts the test, since an edge would spoil it.
 */
function highImpedance(chip: Chip, awake: Condition, adimHigh: Condition): Condition {
  const { pin, sheet } = chip;
  const trying = all(awake, adimHigh, not(laterCondition(() => known)));
  const [testing, reading, finished] = [1, 2, 3].map((steps) =>
    heldFor(trying, steps * IMPEDANCE_TEST_SECONDS),
  );
  const known: Condition = latch({ set: finished, reset: not(awake) });
  chip.sink('ADIM', choose(testing, IMPEDANCE_TEST_AMPS, 0));

  const drop = minus(sampled(pin.ADIM, testing), pin.ADIM);
  const boundaryOhms = 1 / (1 / sheet.slowImpedance + 1 / sheet.dimmingPullDown);
  const high = above(choose(testing, drop, 0), IMPEDANCE_TEST_AMPS * boundaryOhms);
  return all(known, flipFlop({ data: high, clock: reading }));
}
