import {
  all,
  any,
  choose,
  curve,
  laterCondition,
  not,
  scale,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { LEAKAGE_OHMS, sinkCurrent } from '../../kit/blocks';
import { ICC_PINS, type Chip } from './chip';
import { detect, pinLevels, probeCurrent } from './detection';
import type { Dimming } from './dimming';
import { sequence } from './sequencer';
import type { StartUp } from './start-up';
import { protectStrings } from './string-protection';
import type { Loss } from './supply';

/** The clamp reaches its full current this far above its knee. */
const CLAMP_SOFTNESS_VOLTS = 0.1;

interface Inputs {
  readonly start: StartUp;
  readonly dimming: Dimming;
  /** The CV outputs are in regulation. */
  readonly permitted: Condition;
  /** VLED has reached its set point since the LED regulator last started. */
  readonly railReady: Condition;
}

export interface Strings {
  /** For each sink: it is on. */
  readonly sinksOn: readonly Condition[];
  readonly detected: Condition;
  /** At least one string can be lit. */
  readonly usable: Condition;
  readonly faulty: Condition;
  /** A string is shorted to a rail that would rise beyond its pin's rating. */
  readonly unsafe: Condition;
  readonly losses: readonly Loss[];
  /** By pin, the current that each sink is to carry. */
  readonly asked: Readonly<Record<string, Signal>>;
}

/** The four sinks, with all that decides which of them is on. */
export function driveStrings(chip: Chip, inputs: Inputs): Strings {
  const { pin, sheet, variant } = chip;
  const { start, dimming } = inputs;
  const levels = pinLevels(chip);
  const detection = detect(chip, start, levels);
  const status = protectStrings(chip, {
    levels,
    detection,
    sinksOn: ICC_PINS.map((_, index) => laterCondition(() => sinksOn[index])),
    railAtTop: all(start.controlAtCap, inputs.railReady),
    railAtFloor: start.atFloor,
    clear: not(start.ramped),
  });

  const oneString = variant.strings === 1;
  const healthy = status.map(({ disabled }, index) =>
    all(detection.used[index], not(oneString ? any(...status.map((s) => s.disabled)) : disabled)),
  );
  const pulses = oneString
    ? ICC_PINS.map(() => dimming.pwm)
    : sequence(dimming.pwm, {
        sequenced: dimming.sequenced,
        wiring: detection,
        longestPeriod: sheet.standbyDelay,
      });
  const sinksOn: Condition[] = healthy.map((fit, index) =>
    all(fit, pulses[index], inputs.permitted, not(dimming.screenOff)),
  );

  const errors = [sheet.mismatch1, sheet.mismatch2, sheet.mismatch3, sheet.mismatch4];
  const losses = ICC_PINS.map((name, index): Loss => {
    const set = choose(
      detection.sensing,
      sheet.detectionCurrent,
      scale(dimming.sinkAmps, 1 + errors[index]),
    );
    const sunk = choose(
      any(detection.sensing, sinksOn[index]),
      sinkCurrent(pin[name], set, sheet.dropoutResistance),
      0,
    );
    const clamped = curve(pin[name], [
      [sheet.clampVoltage - CLAMP_SOFTNESS_VOLTS, 0],
      [sheet.clampVoltage, sheet.clampCurrent],
    ]);
    const probing = any(detection.probing, status[index].probing);
    const amps = choose(probing, probeCurrent(pin[name], index), sunk);
    chip.pass(name, 'GND', sum(amps, clamped));
    chip.pullDown(name, LEAKAGE_OHMS);
    return [pin[name], amps];
  });

  return {
    sinksOn,
    detected: detection.done,
    usable: any(...healthy),
    faulty: any(...status.map(({ faulty }) => faulty)),
    unsafe: any(...detection.unsafe),
    losses,
    asked: Object.fromEntries(
      ICC_PINS.map((name, index) => [name, choose(sinksOn[index], dimming.sinkAmps, 0)]),
    ),
  };
}
