import { named, voltage, type Signal } from '../../../solver/language';
import type { ModelContext } from '../definition';

/** The voltages at a part's pins, from its `reference` pin, named so that events can speak of them. */
export const pinVoltages = <K extends string>(
  context: Pick<ModelContext, 'pin'>,
  names: readonly K[],
  reference = 'GND',
): Record<K, Signal> =>
  Object.fromEntries(
    names.map((name) => [
      name,
      named(voltage(context.pin(name), context.pin(reference)), { name, unit: 'V', pin: name }),
    ]),
  ) as Record<K, Signal>;
