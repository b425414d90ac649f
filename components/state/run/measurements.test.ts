import { expect, test } from 'vitest';
import { unitOfMeasurement } from '@/lib/analysis/signal-units';
import { measureNameOf } from '@/lib/spice/measure';
import { newRun } from '@/lib/worker/results';
import { NO_TIMING } from '@/lib/worker/spans';
import { figureOf } from './measurements';

test.each([
  'x avg i(R1)',
  '.meas tran x avg i(R1)',
  ' .MEASURE  TRAN X AVG I(R1)',
  '.meas x avg i(R1)',
])('"%s" is called x, and is in amps', (text) =>
  expect([measureNameOf(text), unitOfMeasurement(text)]).toEqual(['x', 'A']),
);

test('an edited measurement, and a formula on it, have no figure until they are taken again', () => {
  const measured = ['a avg i(R1)', 'b param 2*a', 'c max v(in)'];
  const run = {
    ...newRun({ id: 1, circuit: 1, stop: 1, timing: NO_TIMING, pulsed: [] }),
    status: 'done' as const,
    measured,
    measurements: new Map(Object.entries({ a: 1, b: 2, c: 3 })),
  };
  const figures = (all: string[]) => all.map((text) => figureOf(run, text, all));
  expect(figures(measured)).toEqual([1, 2, 3]);
  expect(figures(measured.with(0, 'a avg v(in)'))).toEqual([undefined, undefined, 3]);
});
