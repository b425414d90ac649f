import { levelOf } from '../parts/kit/build';
import type { Signal } from '../solver/language';
import { listOf } from './core/diagnostic';
import type { Elaborated } from './elaborate';
import { nameKey } from './core/names';

export const PULSE_QUANTITIES = ['feeding', 'pulserate', 'pulselimit'];

/** One of those, for an output such as `U1.CV1`. A string is the reason why there is none. */
export function pulseSignal(
  elaborated: Elaborated,
  quantity: string,
  text: string,
): Signal | string {
  const outputs = [...elaborated.built].flatMap(([ref, { model }]) =>
    (model.readouts.pulses ?? []).map((pulses) => ({ ...pulses, name: `${ref}.${pulses.output}` })),
  );
  const found = outputs.find(({ name }) => nameKey(name) === nameKey(text));
  if (!found) {
    const names = outputs.map(({ name }) => name);
    return names.length > 0
      ? `There is no output "${text}". The outputs are ${listOf(names, 20)}.`
      : `${quantity}() needs a controller that steers pulses among several outputs.`;
  }
  if (quantity === 'feeding') return levelOf(found.feeding);
  return quantity === 'pulserate'
    ? found.rate
    : (found.limit ?? `${found.name} has no power limit.`);
}
