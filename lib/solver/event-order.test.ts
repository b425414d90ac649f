import { expect, test } from 'vitest';
import { inSteadyOrder } from './event-order';

const event = (time: number, part: string, kind = 'power-on') => ({ time, part, kind });

test('events that only rounding sets apart are ordered by part, and one part keeps its order', () => {
  const events = [
    event(1, 'U3'),
    event(2, 'U2', 'overload'),
    event(2, 'U2', 'auto-restart'),
    event(2 + 4e-11, 'U1'),
  ];
  expect(inSteadyOrder(events)).toEqual([events[0], event(2, 'U1'), events[1], events[2]]);
});
