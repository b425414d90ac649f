import {
  above,
  all,
  any,
  choose,
  flipFlop,
  heldFor,
  latch,
  laterCondition,
  minus,
  not,
  scale,
  type Condition,
} from '../../../solver/language';
import { LEAKAGE_OHMS } from '../../kit/blocks';
import { CV_OUTPUTS, type Chip } from './chip';

const INPUT_HYSTERESIS = 0.02;
const REQUEST_OHMS = 100;
/** Each lies within one of the datasheet's five bands, which end at ¼, ½, 1 and 2 times 1.21 V. */
const REQUEST_VOLTS = { measure: 0.45, idle: 0.9, pulse: 1.8, latchOff: 3.3 };
const MEASUREMENT_WINDOW_SECONDS = 20e-6;

export interface SwitcherLevels {
  readonly firing: Condition;
  readonly primaryOn: Condition;
  readonly rectifying: Condition;
}

/** A logic input, which is low when left open. */
export function logicInput(chip: Chip, name: 'ACK' | 'FWC' | 'SR' | 'PWM' | 'LEDEN'): Condition {
  chip.pullDown(name, chip.sheet.logicPullDown);
  return above(chip.pin[name], chip.sheet.logicThreshold, INPUT_HYSTERESIS);
}

export const switcherLevels = (chip: Chip): SwitcherLevels => ({
  firing: logicInput(chip, 'ACK'),
  primaryOn: logicInput(chip, 'FWC'),
  rectifying: logicInput(chip, 'SR'),
});

interface Requests {
  /** The chip is in reset, and the switcher runs freely. */
  readonly reset: Condition;
  /** The outputs have reached their first levels. */
  readonly takeControl: Condition;
  readonly wanted: Condition;
  readonly stopped: Condition;
  readonly latchOff: Condition;
}

/** Drives REQ. A request stands until ACK has pulsed and SR has then risen. */
export function requestPulses(chip: Chip, link: SwitcherLevels, inputs: Requests): void {
  const { reset, stopped } = inputs;
  const measuring = latch({ set: inputs.takeControl, reset });
  const inControl = heldFor(measuring, MEASUREMENT_WINDOW_SECONDS);

  const standing = laterCondition(() => request);
  const acknowledged = latch({ set: link.firing, reset: not(standing) });
  const served = flipFlop({ data: acknowledged, clock: link.rectifying, reset: not(standing) });
  const request: Condition = latch({
    set: all(inControl, inputs.wanted),
    reset: any(served, stopped, reset),
  });
  // A switcher that still runs freely would feed a fault, and only a request ends that.
  const claiming = all(stopped, not(latch({ set: link.firing, reset })));

  const { measure, idle, pulse, latchOff } = REQUEST_VOLTS;
  const resting = choose(any(inControl, stopped), idle, choose(measuring, measure, 0));
  const volts = choose(inputs.latchOff, latchOff, choose(any(request, claiming), pulse, resting));
  chip.pass('GND', 'REQ', scale(volts, 1 / REQUEST_OHMS));
  chip.pullDown('REQ', REQUEST_OHMS);
}

/**
 * While a gate is off it is tied to its rail and CDR to ground, which charges the capacitor between
 * them. To turn it on, the gate is let go and CDR lifts it by BP.
 */
export function driveGates(chip: Chip, gates: readonly Condition[]): void {
  const { pin, sheet } = chip;
  CV_OUTPUTS.forEach(({ rail, gate, pump }, output) => {
    chip.pullDown(gate, LEAKAGE_OHMS);
    chip.pullDown(pump, LEAKAGE_OHMS);
    const on = gates.at(output);
    if (!on) return;
    const siemens = 1 / sheet.gateResistance;
    chip.pass('BP', pump, choose(on, scale(minus(pin.BP, pin[pump]), siemens), 0));
    chip.pass(pump, 'GND', choose(on, 0, scale(pin[pump], siemens)));
    chip.pass(gate, rail, choose(on, 0, scale(minus(pin[gate], pin[rail]), siemens)));
  });
}
