import type { RunEvent } from '../../solver';
import { choose, clock, during, type Signal, type Value } from '../../solver/language';

/** `usual`, but for `level` from one time to another. */
export const pulse = (usual: Value, level: Value, from: number, to?: number): Signal =>
  choose(during(from, to), level, usual);

/** A 3.3 V logic signal that is low until `delay`. */
export const pwm = (hertz: number, duty: number, delay = 0): Signal =>
  choose(clock(1 / hertz, duty / hertz, delay), 3.3, 0);

/** The events but for waking, as "led-open 2". */
export const reported = ({ events }: { events: readonly RunEvent[] }) =>
  events
    .filter(({ kind }) => kind !== 'power-on')
    .map(({ kind, channel }) => (channel ? `${kind} ${channel}` : kind));
