import {
  above,
  all,
  any,
  described,
  heldFor,
  latch,
  laterCondition,
  minus,
  not,
  quiet,
  scale,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { EventKind } from '../../kit/events';
import { formatValue } from '../../../units';
import { protectionDelay } from '../../kit/blocks';
import type { Chip } from './chip';

const REFERENCE_HYSTERESIS = 0.01;
/** By this much IS must be under what its current gives across the smallest resistor. */
const SETTING_MARGIN_VOLTS = 1e-4;

interface Inputs {
  readonly awake: Condition;
  readonly die: Signal;
  /** Out of the IS pin. */
  readonly settingAmps: Signal;
}

/** The faults that turn all sinks off and VSENSE high, each for as long as it lasts. */
export function shutdowns(
  { pin, sheet, event }: Chip,
  { awake, die, settingAmps }: Inputs,
): Record<'hot' | 'badReference' | 'shortedSetting' | 'stopped', Condition> {
  const whileItLasts = (kind: EventKind, name: string, cause: Condition): Condition => {
    const fault = protectionDelay(all(cause, quiet(awake)), sheet.filterTime);
    const over = all(not(cause), quiet(laterCondition(() => unanswered)));
    const unanswered: Condition = latch({
      set: fault,
      reset: any(not(awake), heldFor(over, sheet.filterTime)),
    });
    event({ kind, when: fault, consequence: `all strings are off and VSENSE is high: ${name}` });
    // A cause that flickers as it ends is reported once.
    const recovered = latch({ set: over, reset: any(fault, not(awake)) });
    event({ kind: 'recovered', when: recovered, consequence: `the ${name} is over` });
    return fault;
  };

  const hot = whileItLasts(
    'over-temperature',
    'thermal shutdown',
    above(die, sheet.shutdownTemperature, sheet.shutdownHysteresis),
  );
  const badReference = whileItLasts(
    'overvoltage',
    'REF fault',
    above(pin.REF, sheet.referenceLimit, REFERENCE_HYSTERESIS),
  );
  const shortfall = minus(scale(settingAmps, sheet.shortedSetting), pin.IS);
  const shortedSetting = whileItLasts(
    'overload',
    'IS fault',
    described(
      above(scale(shortfall, 1 / SETTING_MARGIN_VOLTS), 1),
      `the resistance on IS stayed under ${formatValue(sheet.shortedSetting, 'Ω')}`,
    ),
  );
  return { hot, badReference, shortedSetting, stopped: any(hot, badReference, shortedSetting) };
}
