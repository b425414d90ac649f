import { below, type Condition, type Signal } from '../../../solver/language';
import type { EventKind } from '../../kit/events';
import { LEAKAGE_OHMS, pinVoltages } from '../../kit/blocks';
import { SHORT_OHMS } from '../../kit/branches';
import type { ModelContext } from '../../kit/definition';
import type { datasheet, Figures } from './datasheet';

export type Context = ModelContext<typeof datasheet>;

export const ICC_PINS = ['ICC1', 'ICC2', 'ICC3', 'ICC4'] as const;
const SENSED_PINS = [...ICC_PINS, 'BP', 'IS', 'REF', 'EN', 'EXT', 'VLED', 'VSENSE'] as const;
type PinName = (typeof SENSED_PINS)[number];

export interface Channel {
  readonly name: (typeof ICC_PINS)[number];
  readonly volts: Signal;
  /** The pin is under the detection threshold. */
  readonly low: Condition;
  /**
   * The pin is neither wired straight to GND nor to a pin of a lower number. The chip treats all
   * pins alike; this only keeps a spare pin, or a string's second pin, out of the reports.
   */
  readonly reported: boolean;
  report(kind: EventKind, when: Condition, consequence: string): void;
}

/** What each block of the model works with: the pins, the figures, and nothing else. */
export interface Chip {
  readonly pin: Readonly<Record<PinName, Signal>>;
  readonly channels: readonly Channel[];
  readonly sheet: Figures;
  readonly event: Context['event'];
  /** A current that enters at one pin and leaves at another. */
  pass(from: PinName | 'GND', to: PinName | 'GND', amps: Signal): void;
}

export function chipOf(context: Context): Chip {
  const { values: sheet, event } = context;
  const pin = pinVoltages(context, SENSED_PINS);
  const ground = context.pin('GND');
  context.resistor('substrate', context.pin('GND2'), ground, SHORT_OHMS);
  for (const name of SENSED_PINS) {
    context.resistor(`${name}-leakage`, context.pin(name), ground, LEAKAGE_OHMS);
  }

  const nodes = ICC_PINS.map((name) => context.pin(name));
  const channels = ICC_PINS.map((name, index): Channel => {
    const reported = nodes[index] !== ground && nodes.indexOf(nodes[index]) === index;
    return {
      name,
      volts: pin[name],
      low: below(pin[name], sheet.detectionThreshold),
      reported,
      report(kind, when, consequence) {
        if (reported) event({ kind, channel: index + 1, when, consequence });
      },
    };
  });
  return {
    pin,
    channels,
    sheet,
    event,
    pass: (from, to, amps) =>
      context.currentSource(`${from}-${to}`, context.pin(from), context.pin(to), amps),
  };
}
