import {
  above,
  all,
  any,
  below,
  named,
  never,
  quiet,
  type Condition,
  type Signal,
} from '../../../solver/language';
import type { EventKind } from '../../kit/events';
import { protectionDelay } from '../../kit/blocks';
import { overload, overvoltage } from '../../kit/multi-output/rail-protection';
import type { Chip } from './chip';
import type { Regulation } from './regulation';

interface Inputs {
  readonly running: Condition;
  readonly regulation: Regulation;
  readonly tick: Condition;
  /** Pulses per second to the LED rail. */
  readonly ledRate: Signal;
}

/** True at any fault of either rail, which it reports. */
export function guardRails(chip: Chip, { running, regulation, tick, ledRate }: Inputs): Condition {
  const { pin, sheet } = chip;
  const { staged, ramped } = regulation;
  const lasting = (kind: EventKind, cause: Condition, seconds: number, outcome: string) => {
    const tripped = protectionDelay(all(cause, quiet(staged)), seconds);
    chip.event({ kind, when: tripped, consequence: outcome });
    return tripped;
  };

  const outputs = [
    {
      name: 'CV1',
      feedback: pin.FB1,
      level: sheet.cvOvervoltage * sheet.reference,
      low: below(pin.FB1, sheet.cvOverload * sheet.reference),
    },
    {
      name: 'the LED rail',
      feedback: pin.FBL,
      level: sheet.ledOvervoltage * sheet.reference,
      low: regulation.ledLow,
    },
  ];
  const rate = named(ledRate, { name: 'the pulse rate to the LED rail', unit: 'Hz' });
  const filter = sheet.overvoltageDelay;
  const railDown = below(pin.VLED, sheet.shortedRail);
  const noFeedback = all(below(pin.FBL, sheet.openFeedback), above(pin.VLED, sheet.shortedRail));
  return any(
    ...outputs.flatMap((output) => [
      overvoltage(chip, { ...output, armed: running }),
      overload(chip, { ...output, tick, armed: ramped }),
    ]),
    lasting('overload', railDown, filter, 'the LED rail counts as shorted'),
    lasting('feedback-open', noFeedback, filter, "the LED rail's divider counts as open"),
    sheet.ledRateLimit > 0
      ? lasting(
          'power-limit',
          all(above(rate, sheet.ledRateLimit), quiet(regulation.found)),
          sheet.rateLimitDelay,
          'the LED rail draws too much power',
        )
      : never,
  );
}
