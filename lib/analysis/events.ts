import type { EventKind, RunEvent } from '../solver';

const CALM: readonly EventKind[] = ['power-on', 'standby', 'recovered'];

export const isProtection = ({ kind }: Pick<RunEvent, 'kind'>): boolean => !CALM.includes(kind);

/** The protections among some events that do not also act in the normal run. */
export const tripsOf = (events: readonly RunEvent[], normal: readonly RunEvent[]): RunEvent[] =>
  events.filter(
    (event) =>
      isProtection(event) &&
      !normal.some(
        ({ part, kind, channel }) =>
          part === event.part && kind === event.kind && channel === event.channel,
      ),
  );

/** "U1 led-open 2". */
export const nameOfEvent = ({ part, kind, channel }: RunEvent): string =>
  `${part} ${kind}${channel === undefined ? '' : ` ${channel}`}`;
