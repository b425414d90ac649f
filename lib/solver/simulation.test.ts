import { describe, expect, test } from 'vitest';
import {
  above,
  clock,
  counter,
  current,
  divide,
  during,
  held,
  heldFor,
  integral,
  junction,
  latch,
  max,
  minus,
  multiply,
  scale,
  voltage,
  type Circuit,
  type Element,
} from './language';
import type { RunOptions } from './run';
import { simulate, Simulation } from './simulation';
import { C, D, I, L, R, S, sine, V } from './testing/elements';
import { at, crossing, expectNear, measurementsOf, onBothEngines, over } from './testing/runs';

const out = voltage('out');
const STOP = 1e-3;

/** A current-mode buck with something of all that a checkpoint must hold. */
function regulator(...more: Element[]): Circuit {
  const tick = clock(1e-5, 1e-7);
  const demand = integral(scale(minus(5, out), 2e3), { initial: 1 });
  const on = latch({ set: tick, reset: above(current('L1'), demand) });
  const diode = { saturationAmps: 1e-9, thermalVolts: 0.04, ohms: 0.05 };
  return {
    elements: [
      V('V1', 'in', 'hum', 24),
      V('V2', 'hum', '0', sine(1, 3e3)),
      S('S1', 'in', 'x', on, { on: 0.1, off: 1e9 }),
      I('D1', '0', 'x', junction(voltage('0', 'x'), diode)),
      L('L1', 'x', 'out', 5e-5),
      C('C1', 'out', '0', 1e-5),
      R('R1', 'out', '0', 10),
      I('I1', 'out', '0', held(divide(0.5, max(out, 2)))),
      V('V3', 'count', '0', counter(tick)),
      ...more,
    ],
    monitors: [
      { part: 'U1', kind: 'power-on', when: heldFor(above(out, 4), 1e-4), consequence: 'good' },
      { part: 'U1', kind: 'uvlo', when: clock(3e-4, 1e-4, 1e-4), consequence: 'tick' },
    ],
    outputs: [{ part: 'U1', signal: demand }],
  };
}

const measurements = measurementsOf([
  over('avg', out),
  over('pp', current('L1'), 9e-4),
  over('rms', current('S1'), 2e-4),
  crossing(out, 3),
  at(STOP, voltage('count')),
]);
const numbers = (simulation: Simulation) => Object.values(simulation.measurements()).map(Number);

onBothEngines(({ engine, run, refusal }) => {
  const options: RunOptions = { stop: STOP, engine, measurements, probes: [out], buckets: 100 };
  const results = (s: Simulation) => [s.measurements(), s.events, s.envelope()];

  test('slices, with replays between them, change nothing', () => {
    const sliced = new Simulation(regulator(), options);
    for (let k = 1; !sliced.done; k++) {
      sliced.advance(k * 3.71e-5);
      sliced.replay(sliced.time / 3, sliced.time / 2, [voltage('x'), current('D1')], 7);
      sliced.valuesAt(sliced.time, [out]);
    }
    expect(results(sliced)).toEqual(results(simulate(regulator(), options)));
  });

  test('probes change no measurement', () => {
    const probes = [voltage('x'), multiply(voltage('in', 'x'), current('S1')), current('C1')];
    const [bare, probed] = [[], probes].map((list) =>
      simulate(regulator(), { ...options, probes: list }),
    );
    expect([probed.measurements(), probed.events]).toEqual([bare.measurements(), bare.events]);
  });

  test('a replay gives what a measurement found on the way', () => {
    const times = [0, 1.234e-4, 5e-4, 7.777e-4, STOP];
    const asked = measurementsOf(times.map((time) => at(time, current('L1'))));
    const simulation = simulate(regulator(), { ...options, measurements: asked });
    const replayed = times
      .toReversed()
      .map((time) => simulation.valuesAt(time, [current('L1')])[0]);
    expectNear(replayed.toReversed(), numbers(simulation), 1e-12, 1e-15);
    const { mean } = simulation.replay(0, STOP, [out], 100).traces[0];
    expectNear(mean, [...simulation.envelope().traces[0].mean], 1e-7);
  });

  test('a run resumed with a fault equals that run from the start', () => {
    const faulty = () => regulator(S('F1', 'out', '0', during(6e-4), { on: 3, off: Infinity }));
    const resumed = new Simulation(faulty(), options, {
      from: simulate(regulator(), options),
      at: 6e-4,
    });
    expect(resumed.time).toBeGreaterThan(5.5e-4);
    resumed.advance(STOP);
    const whole = simulate(faulty(), options);
    expectNear(numbers(resumed), numbers(whole), 1e-4);
    expectNear(resumed.envelope().traces[0].mean, [...whole.envelope().traces[0].mean], 1e-4);
    expect(resumed.events.map(({ kind }) => kind)).toEqual(whole.events.map(({ kind }) => kind));
    expectNear(
      resumed.events.map(({ time }) => time),
      whole.events.map(({ time }) => time),
      1e-5,
    );
    expectNear(resumed.valuesAt(3e-4, [out]), whole.valuesAt(3e-4, [out]), 1e-4);
  });

  describe('from the operating point', () => {
    const start = 'operating-point';
    const filter = [
      V('V1', 'in', '0', 12),
      R('R1', 'in', 'a', 100),
      L('L1', 'a', 'out', 1e-3),
      C('C1', 'out', '0', 1e-6, 7),
      R('R2', 'out', '0', 300),
    ];

    test('nothing moves', () => {
      const found = run(filter, STOP, { start }).samples([0, 1e-5, STOP], [out, current('V1')]);
      expectNear(found[0], [9, 9, 9], 1e-9);
      expectNear(found[1], [-0.03, -0.03, -0.03], 1e-9);
    });

    test('a pinned node starts at its voltage and is let go', () => {
      const circuit = [
        V('V1', 'in', '0', 12),
        R('R1', 'in', 'out', 1e3),
        C('C1', 'out', '0', 1e-6),
      ];
      const [volts] = run(circuit, STOP, { start, pinned: { out: 2 } }).samples([0, STOP], [out]);
      expectNear(volts, [2, 12 - 10 / Math.E]);
    });

    test('switches and diodes have settled, and events come once', () => {
      const closed = above(out, 5);
      const elements = [
        ...filter,
        S('S1', 'in', 'b', closed),
        D('D1', 'b', 'c'),
        C('C2', 'c', '0', 1),
        R('R3', 'c', '0', 1e3),
      ];
      const monitors = [{ part: 'U1', kind: 'power-on', when: closed, consequence: 'on' } as const];
      const simulation = run({ elements, monitors }, STOP, { start });
      expectNear(simulation.valuesAt(0, [voltage('c')]), [12], 1e-6);
      expect(simulation.events).toMatchObject([{ time: 0 }]);
    });

    test('an inductor across a source is refused by name', () => {
      const { parts } = refusal([...filter, L('L2', 'in', '0', 1e-3)], STOP, { start });
      expect(parts.toSorted()).toEqual(['L2', 'V1']);
    });

    test('a current into a capacitor is refused by name', () => {
      const circuit = [I('I1', '0', 'out', 1e-3), C('C1', 'out', '0', 1e-6)];
      expect(refusal(circuit, STOP, { start })).toMatchObject({
        code: 'no-solution',
        nodes: ['out'],
      });
    });
  });
});

test('the two engines agree on a regulator', () => {
  const [piecewise, newton] = (['piecewise', 'newton'] as const).map((engine) =>
    numbers(simulate(regulator(), { stop: STOP, engine, measurements })),
  );
  expectNear(piecewise, newton, 3e-3);
});
