import { expect, test } from 'vitest';
import { all, choose, clock, heldFor, multiply, not, voltage } from '../language';
import { Simulation } from '../simulation';
import { C, R, V } from '../testing/elements';
import { at, expectNear, measurementsOf, over, runner } from '../testing/runs';

const { run } = runner('piecewise');
const STOP = 0.1;
const TAU = 1e-3;
const out = voltage('out');

// Two timers follow each rise of the clock. They drive nothing, so the integration passes them.
const high = clock(10e-3, 5e-3);
const window = all(heldFor(high, 0.31e-3), not(heldFor(high, 0.33e-3)));
const gated = multiply(out, choose(window, 1, 0));
const CIRCUIT = {
  elements: [
    V('V1', 'in', '0', choose(high, 1, 0)),
    R('R1', 'in', 'out', 1e3),
    C('C1', 'out', '0', 1e-6),
  ],
  outputs: [{ part: 'U1', signal: gated }],
};

test('a signal that depends on such timers changes at their ends', () => {
  const measurements = measurementsOf([over('integ', gated, 0, 5e-3)]);
  const area = 0.02e-3 - TAU * (Math.exp(-0.31) - Math.exp(-0.33));
  expectNear([run(CIRCUIT, STOP, { measurements }).measurements().m0], [area], 1e-4);
});

test('the switching log has them at their times', () => {
  const times = run(CIRCUIT, STOP)
    .switchingLog(10.1e-3, 14e-3)
    .map(({ time }) => time);
  expectNear(times, [10.31e-3, 10.33e-3], 1e-9);
});

test('watching them alters no step', () => {
  const measurements = measurementsOf([at(0.0923, out)]);
  const watchers = [{}, { probes: [gated] }, { switchingReader: { read() {} } }];
  const states = watchers.map(
    (each) => run(CIRCUIT, STOP, { measurements, ...each }).checkpoint().values,
  );
  expect(states.slice(1)).toEqual([states[0], states[0]]);
});

test('pauses between them change no digit of a measurement', () => {
  const options = {
    stop: STOP,
    measurements: measurementsOf([over('avg', out), over('rms', out)]),
  };
  const sliced = new Simulation(CIRCUIT, options);
  for (let k = 1; !sliced.done; k++) sliced.advance(k * 47e-6);
  expect(sliced.measurements()).toEqual(run(CIRCUIT, STOP, options).measurements());
});
