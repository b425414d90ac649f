import {
  above,
  all,
  any,
  heldFor,
  latch,
  laterCondition,
  never,
  not,
  quiet,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { ended, undervoltageLockout } from '../../kit/blocks';
import type { Chip } from './chip';

/** A pulse this long after the chip fell silent is the primary's own new start. */
const SILENCE_SECONDS = 1e-3;

export interface Supervisor {
  readonly awake: Condition;
  /** Asleep, or for an instant as the primary starts anew. */
  readonly reset: Condition;
  readonly hot: Condition;
  readonly restarting: Condition;
  readonly latched: Condition;
  /** The chip asks for no more pulses, because of one of the two conditions above. */
  readonly stopped: Condition;
}

interface Inputs {
  readonly die: Signal;
  readonly primaryOn: Condition;
  /** Overvoltage, overload or a power limit. */
  readonly railFault: Condition;
  /** A fault that restarts whatever the factory option says. */
  readonly unsafeString: Condition;
}

/** Undervoltage, both thermal levels, auto-restart and latch-off. */
export function supervise(chip: Chip, inputs: Inputs): Supervisor {
  const { pin, sheet, event } = chip;
  const awake = undervoltageLockout(chip, pin.BP, {
    rising: sheet.bypassUndervoltage + sheet.bypassHysteresis,
    hysteresis: sheet.bypassHysteresis,
    onWaking: 'the chip starts to bring up VLED',
    onSleeping: 'the chip is reset',
  });
  const overheated = above(inputs.die, sheet.protectionTemperature, sheet.protectionHysteresis);
  const hot = all(overheated, quiet(awake));
  const burning = all(above(inputs.die, sheet.shutdownTemperature), quiet(awake));

  const latches = sheet.faultResponse === 'latch-off';
  const latched = latch({
    set: any(burning, latches ? inputs.railFault : never),
    reset: not(awake),
  });
  // If the rails outlast the primary's rest, no undervoltage comes to reset the chip.
  const startedAnew = all(
    inputs.primaryOn,
    heldFor(
      laterCondition(() => restarting),
      SILENCE_SECONDS,
    ),
  );
  const reset = any(not(awake), startedAnew);
  const restarting: Condition = latch({
    set: any(inputs.unsafeString, latches ? never : inputs.railFault),
    reset,
  });

  event({
    kind: 'over-temperature',
    when: hot,
    consequence: `the LEDs and the CV outputs are off until it cools`,
  });
  event({
    kind: 'recovered',
    when: all(ended(overheated), quiet(all(awake, not(latched)))),
    consequence: 'the outputs start again',
  });
  return { awake, reset, hot, restarting, latched, stopped: any(restarting, latched) };
}

/** Comes after the events of the causes, since those of one instant are listed in this order. */
export function reportStop({ event }: Chip, { restarting, latched }: Supervisor): void {
  event({
    kind: 'auto-restart',
    when: restarting,
    consequence: 'no more pulses are asked for, and the primary will start anew',
  });
  event({ kind: 'latch-off', when: latched, consequence: 'REQ tells the primary to latch off' });
}
