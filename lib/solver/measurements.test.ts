import { expect, test } from 'vitest';
import { current, math, max, multiply, scale, sum, voltage } from './language';
import { pulse, R, sine, V } from './testing/elements';
import { at, crossing, expectNear, onBothEngines, over, type Question } from './testing/runs';

const { PI, SQRT2 } = Math;
const out = voltage('out');
/** 1 + 2 sin(2π 1000 t) */
const circuit = [V('V1', 'out', '0', sum(1, sine(2, 1e3))), R('R1', 'out', '0', 4)];
const STOP = 4e-3;

onBothEngines(({ measure, run }) => {
  test.each<[string, Question, number]>([
    ['avg', over('avg', out), 1],
    ['avg of a half wave', over('avg', out, 1e-3, 1.5e-3), 1 + 4 / PI],
    ['rms', over('rms', out), Math.sqrt(3)],
    ['min', over('min', out), -1],
    ['max', over('max', out), 3],
    ['max at the edge of its window', over('max', out, 0, 1.25e-4), 1 + SQRT2],
    ['pp', over('pp', out), 4],
    ['integ', over('integ', out, 1e-3, 3e-3), 2e-3],
    ['find', at(1.125e-3, out), 1 + SQRT2],
    ['find at the start', at(0, out), 1],
    ['find at the end', at(STOP, out), 1],
    ['the second rise', crossing(out, 2, 'rise', 2), 13e-3 / 12],
    ['the first fall', crossing(out, 2, 'fall'), 5e-3 / 12],
    ['the fourth crossing', crossing(out, 2, 'cross', 4), 17e-3 / 12],
    ['the last rise', crossing(out, 2, 'rise', 'last'), 37e-3 / 12],
    ['a rise after a time', { ...crossing(out, 2), from: 1.5e-3 } as Question, 25e-3 / 12],
    ['a value at a crossing', { ...crossing(out, 2), report: current('R1') } as Question, 0.5],
    ['a power', over('avg', multiply(out, current('V1'))), -0.75],
    ['a function with a corner', over('avg', max(sum(out, -1), 0)), 2 / PI],
    ['a smooth function', over('max', math('exp', scale(out, 0.5))), Math.exp(1.5)],
  ])('%s', (_, question, exact) => expectNear(measure(circuit, STOP, [question]), [exact]));

  test('what cannot be measured is null', () => {
    const asked = [
      at(1, out),
      crossing(out, 4),
      crossing(out, 2, 'rise', 5),
      over('avg', out, 0, 1),
    ];
    expect(measure(circuit, STOP, asked)).toEqual([NaN, NaN, NaN, NaN]);
  });

  test('a step is crossed at its time, and read as the value after it', () => {
    const step = [V('V1', 'out', '0', pulse(5, { delay: 1e-3, width: 1e-3 }))];
    const asked = [
      crossing(out, 1),
      crossing(out, 1, 'fall'),
      at(1e-3, out),
      over('max', out, 0, 1e-3),
    ];
    expectNear(measure(step, STOP, asked), [1e-3, 2e-3, 5, 0], 1e-6);
  });

  test('an envelope has the extremes and means of each slice', () => {
    const { filled, traces } = run(circuit, STOP, { probes: [out], buckets: 8 }).envelope();
    const twice = (high: number, low: number) => [high, low, high, low, high, low, high, low];
    expect(filled).toBe(8);
    expectNear(traces[0].mean, twice(1 + 4 / PI, 1 - 4 / PI), 0, 2e-3);
    expectNear(traces[0].max, twice(3, 1), 0, 0.02);
    expectNear(traces[0].min, twice(1, -1), 0, 0.02);
    expectNear(traces[0].rms, twice(Math.sqrt(3 + 8 / PI), Math.sqrt(3 - 8 / PI)), 0, 2e-3);
  });
});
