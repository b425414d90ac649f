import { expect, test } from 'vitest';
import { above, below, during, flipFlop, heating, heldFor, laterCondition, not } from '../language';
import { clock, current, integral, never, sampled, samplingClock } from '../language';
import { scale, sum, timer, voltage } from '../language';
import { Simulation } from '../simulation';
import { C, I, R, S, sine, V } from '../testing/elements';
import { at, expectNear, measurementsOf, over, runner } from '../testing/runs';

const { run, measure } = runner('piecewise');
const FAST = { mode: 'fast' };
const STOP = 2;
const out = voltage('out');

// A regulator with no clock: it keeps 4.9 to 5.1 V, at about 5 kHz, from a supply with hum.
const charging = not(above(out, 5.1, 0.2));
const REGULATOR = [
  V('V1', 'in', '0', sum(12, sine(1, 50))),
  S('S1', 'in', 'a', charging),
  R('R1', 'a', 'out', 70),
  C('C1', 'out', '0', 25e-6),
  R('R2', 'out', '0', 100),
];

const monitored = (when, more = []) => ({
  elements: [...REGULATOR, ...more],
  monitors: [{ part: 'U1', kind: 'trip', when, consequence: 'it trips' }],
});

test('a regulator with no clock is mostly skipped, and keeps its band', () => {
  const asked = [over('min', out, 0.5), over('max', out, 0.5), over('avg', out, 0.5)];
  const simulation = run(REGULATOR, STOP, { ...FAST, measurements: measurementsOf(asked) });
  expect(simulation.audit().skipped).toBeGreaterThan(0.7);
  expectNear(Object.values(simulation.measurements()), [4.9, 5.1, 5]);
});

test('a source keeps its phase within skipped periods, in a measurement and in the envelope', () => {
  const input = voltage('in');
  expectNear(measure(REGULATOR, STOP, [at(0.505, input), at(0.715, input)], FAST), [13, 11]);
  const { traces } = run(REGULATOR, STOP, { ...FAST, probes: [input], buckets: 200 }).envelope();
  // Each slice is half a period, over which a sine has a mean of 2 ÷ π.
  expectNear(traces[0].mean.subarray(60, 62), [12 + 2 / Math.PI, 12 - 2 / Math.PI]);
});

test('heat goes on by its own law, and trips when it would have', () => {
  const heat = heating(scale(out, 20), 1.5);
  const simulation = run(monitored(above(heat, 60)), STOP, FAST);
  expect(simulation.audit().skipped).toBeGreaterThan(0.3);
  // It heads for 100, and the rail takes about a millisecond to come up.
  expectNear([simulation.events[0].time], [1.5 * Math.log(100 / 40)], 3e-3);
  expectNear(simulation.valuesAt(0.6, [heat]), [100 * (1 - Math.exp(-0.6 / 1.5))], 3e-3);
});

test('a long timer ends when it would have', () => {
  const { events } = run(monitored(heldFor(below(out, 6), 1.234)), STOP, FAST);
  expectNear([events[0].time], [1.234], 1e-6);
});

test.each([0.05, 0.001])(
  'a protection that adds up %d of the time trips when it would have',
  (duty) => {
    const onTime = clock(1e-3, duty * 1e-3);
    const { events } = run(
      monitored(timer({ run: onTime, reset: never, seconds: 0.1505 * duty, protects: true })),
      STOP,
      FAST,
    );
    expectNear([events[0].time], [0.15 + duty * 5e-4], 1e-6);
  },
);

test('a counter of the hum’s periods fills when it would have', () => {
  let carry = above(voltage('in'), 12.5);
  for (let bit = 0; bit < 7; bit++) {
    const stage = flipFlop({ data: not(laterCondition(() => stage)), clock: not(carry) });
    carry = stage;
  }
  // All bits rise at power-on, and it counts on where the sine falls through half its crest.
  const { events } = run(monitored(carry), STOP, FAST);
  expectNear([events[1].time], [(64 + 5 / 12) / 50], 1e-4);
});

test('a capacitor that creeps is not frozen', () => {
  const creeping = [...REGULATOR, I('I1', '0', 'slow', 1e-6), C('C2', 'slow', '0', 1e-5, 10)];
  expectNear(measure(creeping, STOP, [at(1.9, voltage('slow'))], FAST), [10.19]);
});

test('a load step within a settled run comes at its time', () => {
  const stepped = [...REGULATOR, S('S2', 'out', 'b', during(1.111)), R('R3', 'b', '0', 25)];
  const asked = [over('min', out, 1, 1.11), over('avg', out, 1.5)];
  // With 20 Ω in all, the regulator stays on.
  expectNear(measure(stepped, STOP, asked, FAST), [4.9, (12 * 20) / 90]);
});

test('neither slicing a run nor replaying it changes a figure', () => {
  const measurements = measurementsOf([over('rms', out, 0.3, 1.7), at(0.777, out)]);
  const whole = run(REGULATOR, STOP, { ...FAST, measurements });
  const sliced = new Simulation({ elements: REGULATOR }, { stop: STOP, ...FAST });
  for (let step = 1; !sliced.done; step++) {
    sliced.advance(0.0137 * step);
    sliced.valuesAt(0.006 * step, [out]);
  }
  expectNear(
    Object.values(sliced.measure(measurements)),
    Object.values(whole.measurements()),
    1e-7,
  );
});

test('the switching log has the events of skipped periods', () => {
  const [fast, stepped] = ['fast', 'switching'].map(
    (mode) => run(REGULATOR, STOP, { mode }).switchingLog(0.5, 0.7).length,
  );
  expectNear([fast], [stepped], 0.01);
});

test('skipping starts with the third period, and goes on to the end of the run', () => {
  const { skipped } = run(REGULATOR, 0.4, FAST).audit();
  // Of twenty periods, three are stepped to compare, and one is the landing.
  expectNear([skipped], [16 / 20]);
});

test('a skipped period has the crests that lie between its steps', () => {
  const hum = [V('V1', 'out', '0', sine(1, 50, 0.012)), R('R1', 'out', '0', 1)];
  const measurements = measurementsOf(['max', 'min'].map((kind) => over(kind, out, 0.5, 0.9)));
  const simulation = run(hum, STOP, { ...FAST, measurements });
  expect(simulation.audit().skipped).toBeGreaterThan(0.7);
  expectNear(Object.values(simulation.measurements()), [1, -1], 1e-5);
});

// With some of these delays, a stride starts while the clock resets the integral.
test.each([0, 0.02, 0.04])('a clock from %d s on samples whole windows across skips', (delay) => {
  const windowEnds = samplingClock(0.07, 1e-6, delay);
  const mean = sampled(scale(integral(out, { reset: windowEnds }), 1 / 0.07), windowEnds);
  const measurements = measurementsOf([over('min', mean, 0.2), over('max', mean, 0.2)]);
  const simulation = run([...REGULATOR, V('V2', 'mean', '0', mean)], 4, { ...FAST, measurements });
  expect(simulation.audit().skipped).toBeGreaterThan(0.5);
  expectNear(Object.values(simulation.measurements()), [5, 5], 5e-3);
});

test.each([1, 1.01, 1.02, 1.03, 1.04])('a sample is renewed after a load step at %d s', (time) => {
  const windowEnds = samplingClock(0.05, 1e-6, 0);
  const amps = sampled(scale(integral(current('R3'), { reset: windowEnds }), 20), windowEnds);
  const load = [S('S2', 'in', 'b', during(time)), R('R3', 'b', '0', 100), V('V2', 'c', '0', amps)];
  expectNear(measure([...REGULATOR, ...load], STOP, [over('avg', amps, 1.2)], FAST), [0.12], 0.02);
});
