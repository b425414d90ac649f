import type { SwitchingEvent } from '../run';

export const delayed = (events: readonly SwitchingEvent[], seconds: number): SwitchingEvent[] =>
  events.map((event) => ({ ...event, time: event.time + seconds }));

/**
 * Returns the events of a cycle that could happen in every cycle. A change that the cycle does not
 * undo, as when a mains diode starts to conduct, happens only once and is left out.
 */
export function recurring(events: readonly SwitchingEvent[]): SwitchingEvent[] {
  const keyOf = (event: SwitchingEvent): string =>
    event.type === 'logic' ? event.id : `${event.id} ${event.element}`;
  const firstStates = new Map<string, number>();
  const lastReturns = new Map<string, number>();
  events.forEach((event, index) => {
    const key = keyOf(event);
    if (!firstStates.has(key)) firstStates.set(key, event.from);
    if (event.to === firstStates.get(key)) lastReturns.set(key, index);
  });
  return events.filter((event, index) => index <= (lastReturns.get(keyOf(event)) ?? -1));
}
