import type { Diagnostic } from '../netlist';
import type { RunEvent } from '../solver';
import type { EventKind } from '../parts/kit/events';
import { formatValue } from '../units';

interface Harm {
  readonly verb: string;
  readonly hint: string;
}

/** The events that are harm to a part, where the others are what a chip decides. */
const HARMS: Partial<Record<string, Harm>> = {
  avalanche: {
    verb: 'avalanches',
    hint: 'Give the inductance that it cuts off a clamp or a snubber, or give the switch its drain capacitance.',
  },
  saturation: {
    verb: 'saturates',
    hint: 'Lower its peak current with a shorter on-time or a soft start, or use a larger core.',
  },
} satisfies Partial<Record<EventKind, Harm>>;

/** A warning for each part that avalanches or saturates, with the first time that it does. */
export const harmIn = (events: readonly RunEvent[]): Diagnostic[] =>
  events.flatMap((event): Diagnostic[] => {
    const { part, kind, time, message } = event;
    const harm = HARMS[kind];
    if (!harm || events.find((each) => each.part === part && each.kind === kind) !== event)
      return [];
    return [
      {
        code: kind,
        severity: 'warning',
        message: `${part} ${harm.verb}, first at ${formatValue(time, 's', 4)}. ${message}`,
        hint: harm.hint,
        at: [],
        refs: [part],
      },
    ];
  });
