import { expect, test } from 'vitest';
import { choose, clock, scale, wave, type Value } from '../../../solver/language';
import { Bench, ramp } from '../../testing/bench';
import { flybackController } from '.';

const PERIOD = 1 / 65e3;
/** The start of a cycle after the soft start. */
const CYCLE = 325 * PERIOD;

function controller({ HV = 300, FB, CS = 0 }: { HV?: Value; FB?: Value; CS?: Value }) {
  const bench = new Bench(flybackController).drive('HV', HV).drive('CS', CS);
  return FB === undefined ? bench : bench.drive('FB', FB);
}

function onTime(bench: Bench, from = CYCLE) {
  return (bench.run(from + PERIOD).mean(bench.v('DRV'), from, from + PERIOD) / 12) * PERIOD * 1e6;
}

/** A sense voltage that climbs through each cycle, in volts a microsecond. */
const sawtooth = (slope: number) =>
  scale(
    wave({
      shape: 'pulse',
      low: 0,
      high: 1,
      delay: 0,
      rise: PERIOD * 0.9,
      fall: 0,
      width: 0,
      period: PERIOD,
    }),
    slope * PERIOD * 0.9e6,
  );

test('it drives 12 V at 65 kHz, for at most 75% of a cycle', () => {
  const bench = controller({ FB: 4 });
  const run = bench.run(0.006);
  expect(run.max(bench.v('DRV'))).toBeCloseTo(12, 6);
  const [a, b] = [100, 101].map((count) => run.when(bench.v('DRV'), 6, 'rise', count)!);
  expect((b - a) / PERIOD).toBeCloseTo(1, 3);
  expect(onTime(bench)).toBeCloseTo(0.75 * PERIOD * 1e6, 2);
});

test.each([
  [1.6, 0.2],
  [3.4, 0.8],
  [4.15, 1],
])('with FB at %f V a pulse ends when CS and the 20 mV/µs ramp reach %f V', (FB, level) => {
  expect(onTime(controller({ FB, CS: sawtooth(0.18) }))).toBeCloseTo(level / 0.2, 2);
});

test('CS is ignored for the first 300 ns, and no longer', () => {
  const spike = (seconds: number) => choose(clock(PERIOD, seconds), 3, 0);
  expect(onTime(controller({ FB: 1.3, CS: spike(280e-9) }))).toBeCloseTo(5, 2);
  expect(onTime(controller({ FB: 1.3, CS: spike(320e-9) }))).toBeCloseTo(0.3, 2);
});

test('cycles are skipped under 1.2 V', () => {
  expect(onTime(controller({ FB: 1.19 }))).toBe(0);
  expect(onTime(controller({ FB: 1.21 }))).toBeCloseTo(0.07 / 0.02, 2);
});

test('the soft start is at half the limit after 2 ms', () => {
  const limitSlope = 1 / 4000;
  expect(onTime(controller({ CS: sawtooth(0.18) }), 0.002)).toBeCloseTo(
    0.5 / (0.2 - limitSlope),
    2,
  );
});

test('FB is pulled to 5 V by 10 kΩ', () => {
  const bench = controller({}).resistor('FB', 'GND', 10e3);
  expect(bench.run(1e-3).at(bench.v('FB'))).toBeCloseTo(2.5, 6);
});

test.each([
  [99, false],
  [101, true],
  [ramp([1e-3, 300], [2e-3, 71]), true],
  [ramp([1e-3, 300], [2e-3, 69]), false],
])('brown-in is at 100 V and brown-out at 70 V, case %#', (HV, switching) => {
  expect(onTime(controller({ HV, FB: 3 })) > 0).toBe(switching);
});

test('FB above 4.2 V for 60 ms stops it for 1 s', () => {
  const kinds = (FB: Value) =>
    controller({ FB })
      .run(0.07)
      .events.map(({ kind }) => kind);
  expect(kinds(4.18)).toEqual(['power-on']);
  expect(kinds(ramp([0.059, 5], [0.059, 3]))).toEqual(['power-on']);

  const bench = controller({ FB: 4.22 });
  const run = bench.run(1.07);
  expect(run.events.map(({ kind }) => kind)).toEqual(['power-on', 'overload', 'auto-restart']);
  expect(run.events[1].message).toContain('FB stayed above 4.2 V for 60 ms');
  expect(run.max(bench.v('DRV'), 0.0601, 1.0599)).toBe(0);
  expect([run.state(1.061), run.state()]).toEqual(['Soft start', 'Running']);
});
