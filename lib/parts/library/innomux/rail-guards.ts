import {
  all,
  any,
  below,
  not,
  quiet,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { LEAKAGE_OHMS } from '../../kit/blocks';
import type { Chip } from './chip';
import { powerLimit } from './power-limit';
import type { PulseMeter } from '../../kit/multi-output/pulse-meter';
import { overload, overvoltage } from '../../kit/multi-output/rail-protection';
import type { StartUp } from './start-up';
import type { Steering } from '../../kit/multi-output/steering';

interface Inputs {
  readonly start: StartUp;
  readonly steering: Steering;
  readonly meter: PulseMeter;
  /** In Hz, in the order of `Steering.selected`. */
  readonly limits: readonly Signal[];
  /** The chip is awake, and has not stopped already. */
  readonly watching: Condition;
  /** VLED has reached its set point since the LED regulator last started. */
  readonly railReady: Condition;
}

/** Overvoltage, overload and the power limit of every output. */
export function guardRails(chip: Chip, inputs: Inputs): { fault: Condition; cvLow: Condition } {
  const { pin, sheet } = chip;
  const { start, steering, meter } = inputs;
  for (const name of ['FB1', 'FB2', 'FB3'] as const) chip.pullDown(name, LEAKAGE_OHMS);

  const cv = chip.cvOutputs.map(({ name, feedback }) => ({
    name,
    feedback: pin[feedback],
    level: sheet.cvOvervoltage * sheet.reference,
    low: below(pin[feedback], sheet.cvOverload * sheet.reference),
  }));
  const led = {
    name: 'the LED rail',
    feedback: pin.FB3,
    level: sheet.ledOvervoltage * sheet.reference,
    low: any(
      all(below(pin.FB3, scale(start.ledSetPoint, sheet.ledOverload)), quiet(inputs.railReady)),
      all(below(pin.VLED, sheet.ledOverload * sheet.stayAlive), quiet(not(inputs.railReady))),
    ),
  };

  const faults = [...cv, led].flatMap((output, index) => [
    overvoltage(chip, { ...output, armed: inputs.watching }),
    overload(chip, { ...output, tick: steering.tick, armed: start.ramped }),
    powerLimit(chip, meter, {
      name: output.name,
      selected: steering.selected[index],
      rate: meter.rates[index],
      limit: inputs.limits[index],
      armed: start.staged,
    }),
  ]);
  return { fault: any(...faults), cvLow: any(...cv.map(({ low }) => low)) };
}
