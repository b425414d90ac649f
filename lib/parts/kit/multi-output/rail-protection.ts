import {
  above,
  all,
  choose,
  described,
  later,
  not,
  quiet,
  sampled,
  sum,
  type Condition,
  type Signal,
} from '../../../solver/language';
import { assumed, grouped, listed, protectionDelay } from '../blocks';
import type { ModelContext, Values } from '../definition';

const FEEDBACK = 'InnoMux rev. B, parameter table: FB/IS Pins';
const OVERLOAD = 'InnoMux rev. B, Overload / Short-Circuit Protection';

export const railFigures = grouped('Overvoltage and overload', {
  cvOvervoltage: listed('CV overvoltage ÷ reference', '', 1.12, FEEDBACK),
  ledOvervoltage: listed('VLED overvoltage ÷ reference', '', 1.2, FEEDBACK),
  overvoltageDelay: assumed(
    'Overvoltage filter',
    's',
    10e-6,
    "Not given. It outlasts the spike that a pulse makes across a capacitor's ESR.",
  ),
  cvOverload: listed('CV overload ÷ set point', '', 0.9, OVERLOAD, { atMost: 1 }),
  ledOverload: listed('VLED overload ÷ set point', '', 0.99, OVERLOAD, { atMost: 1 }),
  overloadCycles: listed('Cycles before overload', '', 32, OVERLOAD, { integer: true }),
});

interface Guard {
  readonly sheet: Values<typeof railFigures>;
  readonly event: ModelContext['event'];
}

/** True, and reported, once `feedback` has stayed above `level`. `name` is the output's: "CV1". */
export function overvoltage(
  { sheet, event }: Guard,
  output: { name: string; feedback: Signal; level: number; armed: Condition },
): Condition {
  const high = all(above(output.feedback, output.level), quiet(output.armed));
  const tripped = protectionDelay(high, sheet.overvoltageDelay);
  event({ kind: 'overvoltage', when: tripped, consequence: `${output.name} is in overvoltage` });
  return tripped;
}

/** True, and reported, once an output has been `low` at too many rises of `tick` in a row. */
export function overload(
  { sheet, event }: Guard,
  output: { name: string; low: Condition; tick: Condition; armed: Condition },
): Condition {
  const before = later(() => cycles);
  const cycles: Signal = sampled(choose(output.low, sum(before, 1), 0), output.tick, {
    reset: not(output.armed),
  });
  const tooMany = described(
    above(cycles, sheet.overloadCycles + 0.5),
    `had been for more than ${sheet.overloadCycles} switching cycles`,
  );
  const tripped = all(output.low, tooMany, quiet(output.armed));
  event({
    kind: 'overload',
    when: tripped,
    consequence: `${output.name} counts as overloaded or shorted`,
  });
  return tripped;
}
