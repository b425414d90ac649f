import {
  above,
  any,
  below,
  current,
  latch,
  named,
  never,
  type NodeName,
} from '../../../solver/language';
import type { ModelContext } from '../definition';

/** The share of its inductance that a saturated core keeps. */
const SATURATED_SHARE = 0.02;
/** The event waits for the current to pass the knee, where it would otherwise race with it. */
const PAST_THE_KNEE = 1.001;

/** An inductance that saturates beyond ±`amps`, and reports the first time. With 0 A, it never does. */
export function coreInductance(
  context: Pick<ModelContext, 'inductor' | 'event'>,
  name: string,
  [plus, minus]: readonly [NodeName, NodeName],
  { henries, amps, label }: { henries: number; amps: number; label: string },
): void {
  const saturation = amps > 0 ? { amps, henries: SATURATED_SHARE * henries } : undefined;
  const element = context.inductor(name, plus, minus, henries, saturation);
  if (!saturation) return;
  const through = named(current(element), { name: label, unit: 'A' });
  const knee = PAST_THE_KNEE * amps;
  context.event({
    kind: 'saturation',
    when: latch({ set: any(above(through, knee), below(through, -knee)), reset: never }),
    consequence: `its core saturates and keeps only ${100 * SATURATED_SHARE} % of its inductance`,
  });
}
