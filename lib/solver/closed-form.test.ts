import { expect, test } from 'vitest';
import { clock, current, multiply, voltage, wave, type Element } from './language';
import { C, D, I, K, L, R, S, sine, V } from './testing/elements';
import { at, crossing, expectNear, onBothEngines, over } from './testing/runs';

const { exp, sqrt, sin, cos, PI } = Math;
const out = voltage('out');

onBothEngines(({ measure, run }) => {
  test('RC charges with its time constant', () => {
    const times = [1e-5, 5e-4, 1e-3, 4e-3];
    const circuit = [V('V1', 'in', '0', 10), R('R1', 'in', 'out', 1e3), C('C1', 'out', '0', 1e-6)];
    const [volts, amps] = run(circuit, 5e-3).samples(times, [out, current('C1')]);
    expectNear(
      volts,
      times.map((t) => 10 * (1 - exp(-t / 1e-3))),
    );
    expectNear(
      amps,
      times.map((t) => 0.01 * exp(-t / 1e-3)),
    );
  });

  test.each([1e-12, 1e-6, 1, 1e3])('RC is as exact with a time constant of %s s', (tau) => {
    const circuit = [
      V('V1', 'in', '0', 1),
      R('R1', 'in', 'out', 10),
      C('C1', 'out', '0', tau / 10),
    ];
    expectNear(measure(circuit, 5 * tau, [crossing(out, 0.5)]), [tau * Math.LN2]);
  });

  test('RLC rings at its damped frequency', () => {
    const [r, l, c] = [2, 1e-3, 1e-6];
    const decay = r / (2 * l);
    const omega = sqrt(1 / (l * c) - decay ** 2);
    const exact = (t: number) =>
      1 - exp(-decay * t) * (cos(omega * t) + (decay / omega) * sin(omega * t));
    const circuit = [
      V('V1', 'in', '0', 1),
      R('R1', 'in', 'a', r),
      L('L1', 'a', 'out', l),
      C('C1', 'out', '0', c),
    ];
    const times = [3e-5, 2.6e-4, 1.13e-3, 2.9e-3];
    const asked = [over('max', out), ...times.map((t) => at(t, out))];
    expectNear(measure(circuit, 3e-3, asked), [PI / omega, ...times].map(exact));
  });

  test('a critically damped RLC, whose matrix is defective', () => {
    const circuit = [R('R1', 'a', '0', 2), L('L1', 'out', 'a', 1e-6), C('C1', 'out', '0', 1e-6, 1)];
    expectNear(measure(circuit, 1e-5, [at(1e-6, out), at(4e-6, out)]), [2 / exp(1), 5 / exp(4)]);
  });

  test('a tank keeps its amplitude and its phase for 1000 periods', () => {
    const period = 2 * PI * 1e-6;
    const circuit = [L('L1', 'out', '0', 1e-5), C('C1', 'out', '0', 1e-7, 5)];
    const [peak, last] = measure(circuit, 1000 * period, [
      over('max', out, 998.5 * period, 999.5 * period),
      crossing(out, 0, 'rise', 'last'),
    ]);
    expectNear([peak], [5]);
    expect(Math.abs(last / period - 999.75)).toBeLessThan(1e-3);
  });

  test('a tank keeps its amplitude beside a clock that it has nothing to do with', () => {
    const period = 2 * PI * 1e-6;
    const circuit = [
      L('L1', 'out', '0', 1e-5),
      C('C1', 'out', '0', 1e-7, 5),
      V('V1', 'in', '0', 1),
      S('S1', 'in', 'a', clock(2e-5, 1e-5), { on: 10, off: 1e9 }),
      C('C2', 'a', '0', 1e-9),
      R('R1', 'a', '0', 10),
    ];
    expectNear(measure(circuit, 300 * period, [over('max', out, 298.5 * period)]), [5]);
  });

  test.each([0.3, 0.98, -0.9, 1])('windings with k = %s meet their phasors', (k) => {
    const [l1, l2, r1, r2, hertz] = [1e-3, 2.5e-4, 100, 50, 2e4];
    const omega = 2 * PI * hertz;
    const mutual = k * sqrt(l1 * l2);
    const real = r1 * r2 - omega ** 2 * (l1 * l2 - mutual ** 2);
    const imaginary = omega * (r1 * l2 + r2 * l1);
    const gain = (10 * omega * mutual * r2) / (real ** 2 + imaginary ** 2);
    const elements = [
      V('V1', 'in', '0', sine(10, hertz)),
      R('R1', 'in', 'p', r1),
      L('L1', 'p', '0', l1),
      L('L2', 'out', '0', l2),
      R('R2', 'out', '0', r2),
    ];
    const asked = [at(9 / hertz, out), at(9.25 / hertz, out)];
    const found = measure({ elements, couplings: [K('L1', 'L2', k)] }, 10 / hertz, asked);
    expectNear(found, [gain * real, gain * imaginary]);
  });

  test('an inductor ramps faster once it saturates, both ways', () => {
    const coil = { ...L('L1', 'in', '0', 1e-3), saturation: { amps: 1, henries: 1e-4 } } as Element;
    for (const sign of [1, -1]) {
      const asked = [at(5e-5, current('L1')), at(1.5e-4, current('L1'))];
      expectNear(measure([V('V1', 'in', '0', 10 * sign), coil], 2e-4, asked), [
        0.5 * sign,
        6 * sign,
      ]);
    }
  });

  test('damped sines, approaches and repeating ramps are followed exactly', () => {
    const points = [
      [0, 0],
      [1, 2],
      [3, 0],
    ] as const;
    const circuit = [
      I('I1', '0', 'a', wave({ shape: 'approach', amplitude: 2, delay: 1, seconds: 0.5 })),
      I('I2', '0', 'b', wave({ shape: 'piecewise', points, repeatFrom: 0 })),
      I(
        'I3',
        '0',
        'c',
        wave({ shape: 'sine', amplitude: 1, hertz: 1, delay: 2, damping: 3, phase: 0 }),
      ),
      ...['a', 'b', 'c'].map((node) => C(`C${node}`, node, '0', 1)),
    ];
    const found = measure(
      circuit,
      10,
      ['a', 'b', 'c'].map((node) => at(10, voltage(node))),
    );
    expectNear(found, [17, 10, (2 * PI) / (9 + 4 * PI * PI)]);
  });

  // Each converter starts a little off its steady state, and runs for many time constants.
  const [period, duty, input] = [1e-5, 0.4, 12];
  const gate = clock(period, duty * period);
  const supply = V('V1', 'in', '0', input);
  const converters = {
    buck: (l: number) => ({
      elements: [S('S1', 'in', 'x', gate), D('D1', '0', 'x'), L('L1', 'x', 'out', l)],
    }),
    boost: (l: number) => ({
      elements: [L('L1', 'in', 'x', l), S('S1', 'x', '0', gate), D('D1', 'x', 'out')],
    }),
    flyback: (l: number) => ({
      elements: [
        L('L1', 'in', 'x', l),
        S('S1', 'x', '0', gate),
        L('L2', '0', 'a', l / 4),
        D('D1', 'a', 'out'),
      ],
      couplings: [K('L1', 'L2', 1)],
    }),
  };
  const load = 10;
  const k = (l: number) => (2 * l) / (load * period);

  test.each([
    ['buck', 'continuous', 5e-4, duty],
    ['buck', 'discontinuous', 1e-5, 2 / (1 + sqrt(1 + (4 * k(1e-5)) / duty ** 2))],
    ['boost', 'continuous', 5e-4, 1 / (1 - duty)],
    ['boost', 'discontinuous', 4e-6, (1 + sqrt(1 + (4 * duty ** 2) / k(4e-6))) / 2],
    ['flyback', 'continuous', 5e-4, duty / (1 - duty) / 2],
    ['flyback', 'discontinuous', 1e-5, duty / sqrt(k(1e-5))],
  ] as const)(
    'an ideal %s, %s, has its ratio and loses nothing',
    (name, conduction, henries, ratio) => {
      const stage = converters[name](henries);
      const output = [C('C1', 'out', '0', 2e-4, 0.99 * ratio * input), R('R1', 'out', '0', load)];
      const circuit = { ...stage, elements: [supply, ...stage.elements, ...output] };
      const stop = conduction === 'continuous' ? 0.03 : 0.008;
      const from = stop - 1e-3;
      const power = (ratio * input) ** 2 / load;
      const found = measure(circuit, stop, [
        over('avg', out, from),
        over('avg', current('V1'), from),
        over('avg', multiply(out, current('D1')), from),
      ]);
      expectNear(found.slice(0, 2), [ratio * input, -power / input]);
      if (name !== 'buck') expectNear(found.slice(2), [power]);
    },
  );

  test('a buck has the ripple of its inductor and its capacitor', () => {
    const [l, c] = [1e-4, 1e-4];
    const output = [C('C1', 'out', '0', c, duty * input), R('R1', 'out', '0', 1)];
    const ripple = (input * duty * (1 - duty) * period) / l;
    const asked = [over('pp', current('L1'), 4.9e-3), over('pp', out, 4.9e-3)];
    const found = measure([supply, ...converters.buck(l).elements, ...output], 5e-3, asked);
    expectNear(found, [ripple, (ripple * period) / (8 * c)]);
  });
});
