import {
  choose,
  clamp,
  heldFor,
  min,
  minus,
  not,
  scale,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import {
  clampCurrent,
  LEAKAGE_OHMS,
  pullCurrent,
  regulatorCurrent,
  transconductance,
} from '../../kit/blocks';
import { LED_PINS, type Chip } from './chip';
import type { Figures } from './datasheet';

const OPT_OHMS = 1;
const OPT_PULL_DOWN_OHMS = 100e3;
/** A disabled pin gets this voltage, so that it is never the lowest. */
const IGNORED_PIN_VOLTS = 1000;

/** The level of the lowest LEDx, as a straight line through the datasheet's two points. */
export function headroomLine(sheet: Figures): { volts: number; ohms: number } {
  const ohms = (sheet.headroomAt200mA - sheet.headroomAt1mA) / (0.2 - 0.001);
  return { volts: sheet.headroomAt1mA - ohms * 0.001, ohms };
}

interface Control {
  readonly awake: Condition;
  readonly cvMode: Condition;
  /** The LED loop has the power stage. */
  readonly onTime: Condition;
  /** A protection holds OPT high. */
  readonly stopPower: Condition;
  readonly markedOff: readonly Condition[];
  readonly stringCurrent: Signal;
}

/** Both error amplifiers, and the OPT output that they take turns to drive. */
export function regulation(chip: Chip, control: Control): { optCurrent: Signal } {
  const { pin, sheet } = chip;
  const { awake, cvMode, onTime } = control;
  const amplifier = (error: Signal, output: Signal, siemens: number, limit: number): Signal =>
    transconductance(minus(error, scale(output, 10 ** (-sheet.openLoopGain / 20))), siemens, limit);
  const clamps = (comp: Signal): Signal =>
    clampCurrent(comp, sheet.lowClamp, sheet.highClamp, sheet.clampResistance);

  const line = headroomLine(sheet);
  const target = sum(line.volts, scale(control.stringCurrent, line.ohms));
  const lowest = min(
    ...LED_PINS.map((name, index) =>
      choose(control.markedOff[index], IGNORED_PIN_VOLTS, pin[name]),
    ),
  );
  const ledLoop = amplifier(
    minus(target, lowest),
    pin.COMP1,
    sheet.comp1Transconductance,
    sheet.comp1Saturation,
  );
  const intoComp1 = choose(
    cvMode,
    pullCurrent(pin.COMP1, pin.COMP2, sheet.followResistance),
    choose(onTime, sum(ledLoop, clamps(pin.COMP1)), 0),
  );

  const voltageLoop = amplifier(
    minus(sheet.reference, pin.FB),
    pin.COMP2,
    sheet.comp2Transconductance,
    sheet.comp2Saturation,
  );
  const intoComp2 = choose(
    not(heldFor(awake, sheet.presetTime)),
    pullCurrent(pin.COMP2, clamp(pin.VIN, 0, sheet.highClamp), sheet.clampResistance),
    choose(
      onTime,
      pullCurrent(pin.COMP2, sheet.lowClamp, sheet.clampResistance),
      sum(voltageLoop, clamps(pin.COMP2)),
    ),
  );

  chip.sink('COMP1', scale(intoComp1, -1));
  chip.sink('COMP2', scale(intoComp2, -1));
  chip.pullDown('COMP1', LEAKAGE_OHMS);
  chip.pullDown('COMP2', LEAKAGE_OHMS);
  chip.pullDown('FB', sheet.feedbackPullDown);

  // High OPT lights the optocoupler, which means less power; asleep, the chip asks for all of it.
  const demand = choose(control.stopPower, 0, choose(onTime, pin.COMP1, pin.COMP2));
  const drive = regulatorCurrent(pin.OPT, minus(sheet.optHigh, demand), OPT_OHMS, sheet.optCurrent);
  const optCurrent = choose(awake, drive, 0);
  chip.source('OPT', optCurrent);
  chip.pullDown('OPT', OPT_PULL_DOWN_OHMS);
  return { optCurrent };
}
