import { test } from 'vitest';
import { Bench } from '../../testing/bench';
import { expectNear } from '../../testing/near';
import { mains } from '.';

test('it has its RMS voltage behind its resistance, before and after a step', () => {
  const steps = { voltage: [{ time: 20e-3, value: 90 }] };
  const bench = new Bench(mains, { steps, pins: { N: 'GND' } }).resistor('L', 'GND', 98);
  const run = bench.run(40e-3);
  expectNear(run.rms(bench.v('L'), 0, 20e-3), 230 * 0.98);
  expectNear(run.rms(bench.v('L'), 20e-3, 40e-3), 90 * 0.98);
});

test('it has its frequency and phase', () => {
  const bench = new Bench(mains, { values: { frequency: 60, phase: 90 }, pins: { N: 'GND' } });
  expectNear(bench.run(10e-3).when(bench.v('L'), 0, 'fall'), 1 / 240);
});
