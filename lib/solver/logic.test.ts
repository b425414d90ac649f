import { expect, test } from 'vitest';
import {
  above,
  all,
  always,
  any,
  below,
  choose,
  clock,
  counter,
  described,
  divide,
  during,
  flipFlop,
  held,
  heldFor,
  integral,
  lag,
  latch,
  laterCondition,
  multiply,
  named,
  never,
  not,
  quiet,
  sampled,
  startOf,
  time,
  timer,
  voltage,
  type Condition,
  type Monitor,
  type Signal,
} from './language';
import { C, I, R, ramps, V } from './testing/elements';
import { at, expectNear, onBothEngines, over } from './testing/runs';

const MS = 1e-3;
const out = voltage('out');
/** 1 V a millisecond, up to 5 V and down again. */
const triangle = V('V1', 'in', '0', ramps([0, 0], [5 * MS, 5], [10 * MS, 0]));
const input = voltage('in');
const span = (from: number, to?: number) => during(from * MS, to && to * MS);
const monitor = (when: Condition, consequence = 'it stops'): Monitor => ({
  part: 'U1',
  kind: 'overvoltage',
  when,
  consequence,
});

onBothEngines(({ run, measure, refusal }) => {
  const eventsOf = (...monitors: Monitor[]) =>
    run({ elements: [triangle], monitors }, 10 * MS).events;

  /** The times in milliseconds at which a condition changes, from false. */
  function edgesOf(condition: Condition): number[] {
    const events = eventsOf(monitor(condition, 'up'), monitor(not(condition), 'down'));
    return events.filter((e) => e.time > 0 || e.message.endsWith('p.')).map((e) => e.time / MS);
  }

  const toggle: Condition = flipFlop({
    data: not(laterCondition(() => toggle)),
    clock: clock(3.5 * MS, MS, MS),
  });
  const first = flipFlop({ data: always, clock: clock(2 * MS, MS, MS) });
  const edge = clock(2 * MS, MS, MS);

  test.each<[string, Condition, number[]]>([
    ['above', above(input, 2), [2, 8]],
    ['above with hysteresis', above(input, 2, 1.5), [2, 9.5]],
    ['above another signal', above(input, ramps([0, 3], [10 * MS, 0.5])), [2.4, 28 / 3]],
    ['below with hysteresis', below(input, 1, 2), [0, 3, 9]],
    ['all', all(span(1, 4), span(2, 6)), [2, 4]],
    ['any', any(span(1, 4), span(2, 6), never), [1, 6]],
    ['clock', clock(4 * MS, MS, 0.5 * MS), [0.5, 1.5, 4.5, 5.5, 8.5, 9.5]],
    ['heldFor', heldFor(any(span(1, 2), span(3, 7)), 1.5 * MS), [4.5, 7]],
    ['heldFor no time', heldFor(span(3, 7), 0), [3, 7]],
    ['startOf', startOf(above(input, 1), 2 * MS), [1, 3]],
    ['a timer that pauses', timer({ run: edge, reset: span(9), seconds: 2.5 * MS }), [5.5, 9]],
    ['a timer, whose reset wins', timer({ run: always, reset: span(1, 2), seconds: 3 * MS }), [5]],
    [
      'a latch, whose reset wins',
      latch({ set: span(1, 4), reset: any(span(2, 3), span(6)) }),
      [1, 2, 3, 6],
    ],
    ['a flip-flop', flipFlop({ data: span(2, 6), clock: edge }), [3, 7]],
    ['a flip-flop in reset', flipFlop({ data: always, clock: edge, reset: span(2, 4) }), [1, 2, 5]],
    ['a toggle', toggle, [1, 4.5, 8]],
    ['a shift register', flipFlop({ data: first, clock: edge }), [3]],
    ['a comparator on time itself', above(time, 7 * MS), [7]],
    ['a comparator on an integral', above(integral(input), 2 * MS), [2]],
    ['a comparator on a counter', above(counter(edge), 2.5), [5]],
  ])('%s changes on time', (_, condition, times) => {
    expectNear(edgesOf(condition), times, 1e-5, 1e-5);
  });

  const stepUp = choose(span(2), 1, 0);
  test.each<[string, Signal, number[]]>([
    ['choose', choose(span(2, 6), input, -1), [-1, 3.5, 4.5, -1]],
    ['an integral', integral(1e3, { initial: 2 }), [2.5, 5.5, 7.5, 11.5]],
    [
      'an integral with a reset',
      integral(1e3, { initial: 2, reset: span(3, 5) }),
      [2.5, 2, 2.5, 6.5],
    ],
    ['a lag', lag(stepUp, 1.5 * MS), [0, 1.5, 3.5, 7.5].map((t) => 1 - Math.exp(-t / 1.5))],
    ['a sample', sampled(input, edge, { initial: 7 }), [7, 3, 5, 1]],
    [
      'a sample with a reset',
      sampled(input, edge, { initial: 7, reset: span(4, 8) }),
      [7, 3, 7, 1],
    ],
    ['a sampled product', sampled(multiply(input, input), edge), [0, 9, 25, 1]],
    ['a sample of what its own edge changes', sampled(choose(edge, 9, 4), edge), [0, 4, 4, 4]],
    ['a counter', counter(edge, span(6, 6.5)), [0, 2, 3, 2]],
  ])('%s has its values', (_, signal, values) => {
    const asked = [0.5, 3.5, 5.5, 9.5].map((t) => at(t * MS, out));
    expectNear(
      measure([triangle, V('V2', 'out', '0', signal)], 10 * MS, asked),
      values,
      1e-3,
      1e-9,
    );
  });

  test('a held product is never older than its interval', () => {
    const circuit = [triangle, V('V2', 'out', '0', held(multiply(input, input), 1e-5))];
    const times = Array.from({ length: 40 }, (_, k) => (1 + 0.0973 * k) * MS);
    const [values] = run(circuit, 5 * MS).samples(times, [out]);
    times.forEach((t, k) => {
      expect(values[k]).toBeLessThan((t / MS) ** 2 + 1e-6);
      expect(values[k]).toBeGreaterThan((t / MS - 0.01) ** 2 - 1e-6);
    });
  });

  test('a held value is right from t = 0', () => {
    const circuit = [V('V1', 'in', '0', 3), V('V2', 'out', '0', held(multiply(input, input)))];
    expectNear(measure(circuit, MS, [over('min', out)]), [9]);
  });

  test('a held quotient drains a capacitor at constant power', () => {
    const circuit = [C('C1', 'out', '0', 1e-3, 10), I('I1', 'out', '0', held(divide(1, out)))];
    expectNear(measure(circuit, 0.018, [at(0.018, out)]), [8]);
  });

  test('an output keeps memory that no element needs', () => {
    const count = counter(edge);
    const circuit = { elements: [R('R1', 'a', '0', 1)], outputs: [{ part: 'U1', signal: count }] };
    expect(run(circuit, 10 * MS).valuesAt(8 * MS, [count])).toEqual([4]);
  });

  test('logic that oscillates with no delay is refused by name', () => {
    const loop = laterCondition(() => ring);
    const ring: Condition = latch({ set: not(loop), reset: loop });
    const circuit = { elements: [triangle], monitors: [monitor(ring)] };
    expect(refusal(circuit, MS)).toMatchObject({ code: 'chatter', parts: ['U1'] });
  });

  const pin = named(input, { name: 'FB', unit: 'V', pin: 'FB' });
  const limit = named(ramps([0, 3]), { name: 'the limit', unit: 'V', pin: 'LIM' });
  test.each<[Condition, string, string[]]>([
    [above(pin, 2), 'FB rose above 2 V, so it stops.', ['FB']],
    [all(span(6), below(pin, 1.5)), 'FB fell below 1.5 V, so it stops.', ['FB']],
    [heldFor(above(pin, 2), MS), 'FB stayed above 2 V for 1 ms (3 V), so it stops.', ['FB']],
    [above(pin, limit), 'FB rose above the limit at 3 V, so it stops.', ['FB', 'LIM']],
    [
      all(above(pin, 1), described(span(4), 'the timer ran out')),
      'FB was above 1 V (4 V) and the timer ran out, so it stops.',
      ['FB'],
    ],
    [latch({ set: above(pin, 2), reset: never }), 'FB rose above 2 V, so it stops.', ['FB']],
    [quiet(above(pin, 2)), 'It stops.', []],
  ])('an event explains itself: %#', (when, message, pins) => {
    expect(eventsOf(monitor(when))).toMatchObject([{ part: 'U1', message, pins }]);
  });

  test('events come once for each rise, in order, with their channel', () => {
    const events = eventsOf({ ...monitor(clock(4 * MS, MS, MS)), channel: 2 }, monitor(span(3)));
    expect(events.map(({ channel }) => channel)).toEqual([2, undefined, 2, 2]);
    expectNear(
      events.map((event) => event.time / MS),
      [1, 3, 5, 9],
      1e-6,
    );
  });
});
