import { expect, test } from 'vitest';
import { choose, clock, current, voltage } from '../language';
import { Simulation } from '../simulation';
import { D, L, S, V } from '../testing/elements';
import { expectNear, measurementsOf, over, runner } from '../testing/runs';

const { run, measure } = runner('piecewise');
const STOP = 2e-3;

// Each pulse stores 20 µJ, which goes to the rail that is nearer to ground. That is B for three
// pulses of five, so the same edge of the switch has two outcomes.
const STEERED = [
  V('V1', 'in', '0', 10),
  S('S1', 'in', 'x', clock(10e-6, 2e-6)),
  D('D1', 'x', 'in'),
  L('L1', 'x', '0', 10e-6),
  D('DA', 'a', 'x'),
  V('VA', 'a', '0', -20),
  D('DB', 'b', 'x'),
  V('VB', 'b', '0', choose(clock(50e-6, 30e-6, 9e-6), -10, -40)),
];
const LATE = 1e-3;
const ASKED = [
  over('avg', current('DA'), LATE),
  over('avg', current('DB'), LATE),
  over('min', voltage('x'), LATE),
  over('max', current('L1'), LATE),
];

test.each(['switching', 'fast'])(
  'an edge that ends otherwise than before is followed in %s mode',
  (mode) => {
    const joules = 20e-6 * 1e5;
    expectNear(measure(STEERED, STOP, ASKED, { mode }), [
      (0.4 * joules) / 20,
      (0.6 * joules) / 10,
      -20,
      2,
    ]);
  },
);

test('no diode conducts backwards for a guess', () => {
  const least = measure(STEERED, STOP, [over('min', current('DA')), over('min', current('DB'))]);
  expectNear(least, [0, 0], 0, 1e-5);
});

test('a replay in the middle of a run leaves what it has learned as it was', () => {
  const measurements = measurementsOf(ASKED);
  const sliced = new Simulation({ elements: STEERED }, { stop: STOP, measurements });
  for (let k = 1; !sliced.done; k++) {
    sliced.advance(k * 37e-6);
    sliced.valuesAt(k * 3e-6, [voltage('x')]);
  }
  expect(sliced.measurements()).toEqual(run(STEERED, STOP, { measurements }).measurements());
});
