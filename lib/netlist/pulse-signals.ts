import { levelOf } from '../parts/kit/build';
import type { Signal } from '../solver/language';
import { failure, success, type Result } from '../units/result';
import { listOf } from './core/diagnostic';
import type { Elaborated } from './elaborate';
import { nameKey } from './core/names';

export const PULSE_QUANTITIES = ['feeding', 'pulserate', 'pulselimit'];

/** The signal of one of those quantities, for an output such as `U1.CV1`. */
export function pulseSignal(
  elaborated: Elaborated,
  quantity: string,
  text: string,
): Result<Signal> {
  const outputs = [...elaborated.built].flatMap(([ref, { model }]) =>
    (model.readouts.pulses ?? []).map((pulses) => ({ ...pulses, name: `${ref}.${pulses.output}` })),
  );
  const found = outputs.find(({ name }) => nameKey(name) === nameKey(text));
  if (!found) {
    const names = outputs.map(({ name }) => name);
    return failure(
      names.length > 0
        ? `There is no output "${text}". The outputs are ${listOf(names, 20)}.`
        : `${quantity}() needs a controller that steers pulses among several outputs.`,
    );
  }
  if (quantity === 'feeding') return success(levelOf(found.feeding));
  if (quantity === 'pulserate') return success(found.rate);
  return found.limit ? success(found.limit) : failure(`${found.name} has no power limit.`);
}
