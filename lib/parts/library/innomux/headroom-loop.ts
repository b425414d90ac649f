import {
  all,
  choose,
  curve,
  max,
  min,
  minus,
  not,
  sampled,
  scale,
  startOf,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { clampCurrent, LEAKAGE_OHMS, pullCurrent } from '../../kit/blocks';
import { ICC_PINS, type Chip } from './chip';
import type { StartUp } from './start-up';

const CLAMP_OHMS = 100;
/** The error over which the gain upwards gives way to the full current. */
const STEP_VOLTS = 1e-3;
/** The time over which a pulse's charge is taken from CTRL. */
const DISCHARGE_SECONDS = 1e-6;
/** A pin that is to be ignored gets this voltage, so that it is never the lowest. */
export const IGNORED_PIN_VOLTS = 200;

interface LoopInputs {
  readonly running: Condition;
  readonly start: StartUp;
  /** For each sink: it is on. */
  readonly sinksOn: readonly Condition[];
  readonly anyOn: Condition;
  readonly sinkAmps: Signal;
  /** True during each pulse for the LED rail, from before its energy arrives. */
  readonly ledPulse: Condition;
}

/** Drives CTRL: a preset, the start-up ramp, then the loop that keeps the lowest ICC at its target. */
export function driveControl(chip: Chip, inputs: LoopInputs): void {
  const { pin, sheet } = chip;
  const { start, anyOn } = inputs;
  const range = sheet.controlRange;
  const lowest = min(
    ...ICC_PINS.map((name, index) => choose(inputs.sinksOn[index], pin[name], IGNORED_PIN_VOLTS)),
  );
  const target = sum(sheet.headroom, scale(inputs.sinkAmps, sheet.dropoutResistance));
  const shortfall = minus(target, lowest);

  const up = curve(shortfall, [
    [0, 0],
    [range, Math.min(sheet.controlUpGain * range, sheet.controlCurrent)],
    [range + STEP_VOLTS, sheet.controlCurrent],
  ]);
  // At its floor VLED cannot follow, so CTRL would only wind down.
  const discharging = all(inputs.ledPulse, anyOn, not(start.starving));
  const excess = sampled(max(min(scale(shortfall, -1), range), 0), discharging);
  const down = choose(
    startOf(discharging, DISCHARGE_SECONDS),
    scale(excess, sheet.controlDownGain / DISCHARGE_SECONDS),
    0,
  );

  const driven = choose(start.ramped, choose(anyOn, minus(up, down), 0), sheet.rampCurrent);
  const rampStart = choose(inputs.running, sheet.cv1FirstStage * sheet.reference, 0);
  const preset = pullCurrent(pin.CTRL, rampStart, CLAMP_OHMS);
  const limited = sum(driven, clampCurrent(pin.CTRL, 0, sheet.reference, CLAMP_OHMS));
  chip.pass('GND', 'CTRL', choose(start.staged, limited, preset));
  chip.pullDown('CTRL', LEAKAGE_OHMS);
}
