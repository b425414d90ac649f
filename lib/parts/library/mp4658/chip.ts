import type { Signal } from '../../../solver/language';
import type { ModelContext } from '../../kit/definition';
import type { datasheet, Figures } from './datasheet';

export const LED_PINS = ['LED1', 'LED2', 'LED3', 'LED4'] as const;

export const SENSED_PINS = [
  ...LED_PINS,
  'VIN',
  'FB',
  'OVP',
  'OPT',
  'COMP1',
  'COMP2',
  'ISET',
  'PDIM',
  'ADIM',
  'FF',
] as const;

export type SensedPin = (typeof SENSED_PINS)[number];

/** What each block of the model works with: the pins, the figures, and nothing else. */
export interface Chip {
  readonly pin: Readonly<Record<SensedPin, Signal>>;
  readonly sheet: Figures;
  readonly event: ModelContext<typeof datasheet>['event'];
  /** A current from a pin to GND. */
  sink(pin: SensedPin, amps: Signal): void;
  /** A current out of a pin, drawn from VIN. */
  source(pin: SensedPin, amps: Signal): void;
  pullDown(pin: SensedPin, ohms: number): void;
}
