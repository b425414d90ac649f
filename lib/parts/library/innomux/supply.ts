import {
  above,
  all,
  choose,
  max,
  min,
  minus,
  scale,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { biasCurrent, LEAKAGE_OHMS, regulatorCurrent } from '../../kit/blocks';
import type { Chip, PinName } from './chip';

/** Volts and amps whose product heats the die. */
export type Loss = readonly [volts: Signal, amps: Signal];

const REGULATOR_OHMS = 0.5;
/**
 * The resistance of BP's pass devices. Its drop at full load is the band in which VCV2 hands over
 * to VLED.
 */
const PASS_OHMS = 10;
const FULL_LOAD_AMPS = 30e-3;
const KNEE_VOLTS = 3;
const SHUNT_HYSTERESIS = 5e-3;

/** The BP regulator, which prefers VCV2 to VLED, and the chip's own current. */
export function bypassSupply(chip: Chip, fullPower: Condition): Loss[] {
  const { pin, sheet } = chip;
  const wanted = regulatorCurrent(pin.BP, sheet.bypassVoltage, REGULATOR_OHMS, sheet.bypassLimit);
  const upTo = (amps: Signal, spareVolts: Signal): Signal =>
    min(amps, max(scale(spareVolts, 1 / PASS_OHMS), 0));

  const lowestCv2 = choose(fullPower, sheet.cv2Supply, sheet.cv2SupplyStandby);
  const fromCv2 = upTo(wanted, sum(minus(pin.VCV2, lowestCv2), FULL_LOAD_AMPS * PASS_OHMS));
  const fromLed = upTo(minus(wanted, fromCv2), minus(pin.VLED, pin.BP));
  const own = choose(
    fullPower,
    sheet.supplyCurrent,
    biasCurrent(pin.BP, sheet.standbyCurrent, KNEE_VOLTS),
  );
  chip.pass('VCV2', 'BP', fromCv2);
  chip.pass('VLED', 'BP', fromLed);
  chip.pass('BP', 'GND', own);
  for (const name of ['VCV1', 'VCV2', 'VLED'] as const) chip.pullDown(name, LEAKAGE_OHMS);
  return [
    [minus(pin.VCV2, pin.BP), fromCv2],
    [minus(pin.VLED, pin.BP), fromLed],
    [pin.BP, own],
  ];
}

/** Bleeds CV1 and the LED rail while stray energy lifts them. */
export function shunts(chip: Chip, awake: Condition): Loss[] {
  const { pin, sheet } = chip;
  const shunt = (rail: PinName, feedback: PinName, fullAmps: number): Loss => {
    const high = above(pin[feedback], sheet.shuntThreshold * sheet.reference, SHUNT_HYSTERESIS);
    const amps = choose(all(awake, high), biasCurrent(pin[rail], fullAmps, 1), 0);
    chip.pass(rail, 'GND', amps);
    return [pin[rail], amps];
  };
  return [shunt('VCV1', 'FB1', sheet.cvShuntCurrent), shunt('VLED', 'FB3', sheet.ledShuntCurrent)];
}
