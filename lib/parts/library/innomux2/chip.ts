import type { Signal } from '../../../solver/language';
import { LEAKAGE_OHMS, pinVoltages } from '../../kit/blocks';
import type { ModelContext } from '../../kit/definition';
import type { figures, Figures } from './figures';

export type Context = ModelContext<typeof figures>;

const SENSED_PINS = ['VCV1', 'FB1', 'VLED', 'FBL', 'BPS', 'VSENSE', 'ADIM', 'PWM'] as const;

/** What each block of the secondary side works with. */
export interface Chip {
  readonly pin: Readonly<Record<(typeof SENSED_PINS)[number], Signal>>;
  readonly sheet: Figures;
  readonly event: Context['event'];
  /** A current that enters at one pin and leaves at another. */
  pass(from: string, to: string, amps: Signal): void;
}

export function chipOf(context: Context): Chip {
  for (const name of SENSED_PINS) {
    context.resistor(`${name}-leakage`, context.pin(name), context.pin('GND'), LEAKAGE_OHMS);
  }
  return {
    pin: pinVoltages(context, SENSED_PINS),
    sheet: context.values,
    event: context.event,
    pass: (from, to, amps) =>
      context.currentSource(`${from}-${to}`, context.pin(from), context.pin(to), amps),
  };
}
