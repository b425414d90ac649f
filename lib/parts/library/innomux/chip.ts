import type { Signal } from '../../../solver/language';
import { pinVoltages } from '../../kit/blocks';
import type { ModelContext } from '../../kit/definition';
import type { Datasheet, Figures } from './datasheet';
import type { Variant } from './variants';

export const ICC_PINS = ['ICC1', 'ICC2', 'ICC3', 'ICC4'] as const;

const SENSED_PINS = [
  ...ICC_PINS,
  ...(['VCV1', 'FB1', 'GDR1', 'CDR1', 'VCV2', 'FB2', 'GDR2', 'CDR2', 'VLED', 'FB3'] as const),
  ...(['BP', 'IS', 'CTRL', 'ADIM', 'PWM', 'LEDEN', 'PLIM1', 'PLIM2'] as const),
  ...(['SR', 'FWC', 'ACK', 'REQ'] as const),
] as const;

export type PinName = (typeof SENSED_PINS)[number];

/** The pins of one constant-voltage output. */
export const CV_OUTPUTS = [
  { name: 'CV1', rail: 'VCV1', feedback: 'FB1', gate: 'GDR1', pump: 'CDR1' },
  { name: 'CV2', rail: 'VCV2', feedback: 'FB2', gate: 'GDR2', pump: 'CDR2' },
] as const;

/** What each block of the model works with: the pins, the figures, and nothing else. */
export interface Chip {
  readonly variant: Variant;
  /** The CV outputs that this variant regulates. */
  readonly cvOutputs: readonly (typeof CV_OUTPUTS)[number][];
  readonly pin: Readonly<Record<PinName, Signal>>;
  readonly sheet: Figures;
  readonly event: ModelContext['event'];
  /** A current that enters at one pin and leaves at another. */
  pass(from: PinName | 'GND', to: PinName | 'GND', amps: Signal): void;
  pullDown(pin: PinName, ohms: number): void;
}

export function chipOf(context: ModelContext<Datasheet>, variant: Variant): Chip {
  let branches = 0;
  return {
    variant,
    cvOutputs: CV_OUTPUTS.slice(0, variant.cvOutputs),
    pin: pinVoltages(context, SENSED_PINS),
    sheet: context.values,
    event: (monitor) => context.event(monitor),
    pass: (from, to, amps) =>
      context.currentSource(`${from}-${to}${++branches}`, context.pin(from), context.pin(to), amps),
    pullDown: (name, ohms) =>
      context.resistor(`${name}-down`, context.pin(name), context.pin('GND'), ohms),
  };
}
