import { expect, test } from 'vitest';
import { clock, voltage } from '../language';
import { C, D, L, R, S, V } from '../testing/elements';
import { expectNear, over, runner } from '../testing/runs';
import { withSharedMemory } from './memories';

const { run, measure } = runner('piecewise');
const out = voltage('out');

const buck = (duty, ...more) => [
  V('V1', 'in', '0', 10),
  S('S1', 'in', 'x', clock(1e-5, duty * 1e-5)),
  D('D1', '0', 'x'),
  L('L1', 'x', 'out', 1e-4),
  C('C1', 'out', '0', 1e-5),
  R('R1', 'out', '0', 2),
  ...more,
];
const meanOf = (circuit, mode) => measure(circuit, 5e-3, [over('avg', out, 4e-3)], { mode });

test.each(['switching', 'fast'])('a run in %s mode finds no trace of the one before', (mode) => {
  const larger = buck(0.7, R('R2', 'out', 'b', 1), C('C2', 'b', '0', 1e-5));
  expectNear(
    withSharedMemory(() => meanOf(larger, mode)),
    [7],
  );
  const shared = withSharedMemory(() => meanOf(buck(0.4), mode));
  expectNear(shared, [4]);
  expect(shared).toEqual(meanOf(buck(0.4), mode));
});

test('a simulation that outlives its memory says so', () => {
  const simulation = withSharedMemory(() => run(buck(0.4), 1e-3));
  expect(() => simulation.valuesAt(5e-4, [out])).toThrow('after its memory had been passed on');
});
