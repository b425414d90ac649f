import { describe, expect, test } from 'vitest';
import {
  above,
  choose,
  clamp,
  clock,
  counter,
  current,
  curve,
  during,
  integral,
  junction,
  max,
  min,
  minus,
  not,
  scale,
  sum,
  voltage,
} from './language';
import { C, D, I, K, L, pulse, R, ramps, S, sine, V } from './testing/elements';
import { at, crossing, expectNear, onBothEngines, over } from './testing/runs';

const { exp, sqrt, PI } = Math;
const out = voltage('out');

onBothEngines(({ measure, run, refusal }) => {
  describe('dependent states', () => {
    test('capacitors across a ramp carry C dv/dt, and nothing once it ends', () => {
      const circuit = [
        V('V1', 'out', '0', ramps([1e-4, 0], [1.1e-3, 300])),
        C('C1', 'out', '0', 47e-6),
        C('C2', 'out', 'mid', 2e-6),
        C('C3', 'mid', '0', 2e-6),
      ];
      const amps = current('V1');
      const asked = [
        at(6e-4, amps),
        over('min', amps),
        over('pp', amps, 1.11e-3),
        over('max', amps),
      ];
      expectNear(measure(circuit, 2e-3, asked), [-14.4, -14.4, 0, 0], 1e-3, 1e-3);
    });

    test('a capacitor across the mains carries a clean cosine', () => {
      const circuit = [V('V1', 'out', '0', sine(325, 50)), C('C1', 'out', '0', 1e-4)];
      const peak = 325 * 2 * PI * 50 * 1e-4;
      const asked = [over('max', current('C1'), 0.01), over('rms', current('C1'), 0.02)];
      expectNear(measure(circuit, 0.2, asked), [peak, peak / sqrt(2)]);
    });

    test('capacitors that start apart share their charge', () => {
      const circuit = [C('C1', 'out', '0', 1e-6, 10), C('C2', 'out', '0', 3e-6, 2)];
      expectNear(measure(circuit, 1e-3, [at(0, out), at(1e-3, out)]), [4, 4]);
    });

    test('a step divides between capacitors in series', () => {
      const circuit = [
        V('V1', 'in', '0', pulse(8, { delay: 1e-4 })),
        C('C1', 'in', 'out', 1e-6),
        C('C2', 'out', '0', 3e-6),
        R('R1', 'out', '0', 250),
      ];
      expectNear(measure(circuit, 2e-3, [over('max', out), at(1.1e-3, out)]), [2, 2 / exp(1)]);
    });

    test('a capacitor across a controlled source carries C dv/dt', () => {
      const circuit = [
        I('I1', '0', 'a', 1e-3),
        C('C1', 'a', '0', 1e-6),
        V('E1', 'out', '0', scale(voltage('a'), 3)),
        C('C2', 'out', '0', 2e-6),
      ];
      expectNear(measure(circuit, 1e-3, [at(5e-4, current('C2'))]), [6e-3]);
    });

    test('inductors behind a current ramp drop L di/dt, and nothing once it ends', () => {
      const circuit = [
        I('I1', '0', 'out', ramps([1e-5, 0], [3e-5, 2])),
        L('L1', 'out', 'mid', 47e-6),
        L('L2', 'mid', '0', 22e-6),
      ];
      const asked = [at(2e-5, out), over('max', voltage('mid')), over('pp', out, 3.01e-5)];
      expectNear(measure(circuit, 6e-5, asked), [6.9, 2.2, 0], 1e-3, 1e-4);
    });

    test('inductors in series that start apart share their flux', () => {
      const circuit = [L('L1', 'a', '0', 1e-3, 4), L('L2', 'b', 'a', 3e-3), R('R1', 'b', '0', 4)];
      expectNear(measure(circuit, 2e-3, [at(1e-3, current('L1'))]), [1 / exp(1)]);
    });

    test('three windings with K = 1 keep their turns ratio', () => {
      const elements = [
        V('V1', 'p', '0', sine(40, 5e4)),
        L('LP', 'p', '0', 2e-3),
        L('LA', 'a', '0', 125e-6),
        L('LB', '0', 'b', 500e-6),
        R('RA', 'a', '0', 10),
        C('CB', 'b', '0', 1e-8),
      ];
      const couplings = [K('LP', 'LA', 1), K('LP', 'LB', 1), K('LA', 'LB', 1)];
      const asked = [at(8.5e-5, voltage('a')), at(8.5e-5, voltage('b')), at(8e-5, current('CB'))];
      const found = measure({ elements, couplings }, 1e-4, asked);
      expectNear(found, [10, -20, -20 * 2 * PI * 5e4 * 1e-8]);
    });

    test('an open winding shows M di/dt', () => {
      const elements = [V('V1', 'p', '0', 10), L('L1', 'p', '0', 1e-3), L('L2', 'out', '0', 4e-3)];
      expectNear(
        measure({ elements, couplings: [K('L1', 'L2', 0.9)] }, 1e-3, [at(5e-4, out)]),
        [18],
      );
    });
  });

  describe('floating parts', () => {
    const secondary = [
      V('V1', 'p', '0', sine(20, 1e3)),
      L('L1', 'p', '0', 1e-2),
      L('L2', 'a', 'b', 25e-4),
      R('R1', 'a', 'b', 50),
    ];
    const couplings = [K('L1', 'L2', 1)];

    test('an island is measured from its reference', () => {
      const circuit = { elements: secondary, couplings, references: ['elsewhere', 'b', 'a'] };
      const asked = [over('max', voltage('a')), over('pp', voltage('b'))];
      expectNear(measure(circuit, 2e-3, asked), [10, 0], 1e-3, 1e-9);
    });

    test.each([
      ['1 GΩ', R('RY', 'b', '0', 1e9)],
      ['1 pF', C('CY', 'b', '0', 1e-12)],
    ])('a rectified secondary may hang on %s', (_, tie) => {
      const rail = [D('D1', 'a', 'out', { on: 1e-2, off: 1e9 }), C('C1', 'out', 'b', 1e-4)];
      const circuit = { elements: [...secondary, ...rail, tie], couplings };
      const asked = [at(5e-3, voltage('out', 'b')), over('pp', voltage('b'))];
      expectNear(measure(circuit, 5e-3, asked), [10, 0], 1e-3, 1e-3);
    });

    test('a bridge on a floating source rectifies both halves', () => {
      const circuit = [
        V('V1', 'l', 'n', sine(100, 50)),
        ...[D('D1', 'l', 'out'), D('D2', 'n', 'out'), D('D3', '0', 'l'), D('D4', '0', 'n')],
        R('R1', 'out', '0', 100),
      ];
      expectNear(measure(circuit, 0.04, [over('avg', out)]), [200 / PI]);
    });

    test('a doubler reaches twice the peak', () => {
      const ohms = { on: 0.1, off: 1e12 };
      const circuit = [
        V('V1', 'in', '0', sine(10, 1e3)),
        C('C1', 'in', 'a', 1e-6),
        D('D1', '0', 'a', ohms),
        D('D2', 'a', 'out', ohms),
        C('C2', 'out', '0', 1e-6),
      ];
      expectNear(measure(circuit, 0.03, [at(0.03, out)]), [20]);
    });

    test('a capacitor keeps its charge while open switches leave it with no path at all', () => {
      const ohms = { on: 1, off: Infinity };
      const circuit = [
        V('V1', 'in', '0', 5),
        S('S1', 'in', 'a', during(0, 1e-4), ohms),
        S('S2', 'b', '0', during(0, 1e-4), ohms),
        C('C1', 'a', 'b', 1e-6),
      ];
      expectNear(measure(circuit, 1e-3, [at(1e-3, voltage('a', 'b'))]), [5]);
    });
  });

  describe('events that are easy to miss', () => {
    test.each([2e-9, 0])('20 ns pulses with edges of %s s each add their charge', (edge) => {
      const amps = pulse(1, { delay: 1.2345e-3, edge, width: 2e-8 - edge, period: 0.2 });
      const circuit = [I('I1', '0', 'out', amps), C('C1', 'out', '0', 1e-7)];
      expectNear(measure(circuit, 0.99, [at(0.1, out), at(0.99, out)]), [0.2, 1], 2e-3);
    });

    test.each([
      [0.999, 40],
      [1.001, 0],
    ])('a comparator at %s of a ringing peak trips %s times', (level, trips) => {
      const circuit = [
        L('L1', 'a', '0', 1e-6, -1),
        C('C1', 'a', '0', 1e-6),
        V('V1', 'out', '0', counter(above(voltage('a'), level))),
      ];
      const stop = 40 * 2 * PI * 1e-6;
      expect(run(circuit, stop).valuesAt(stop, [out])[0]).toBeCloseTo(trips, 6);
    });

    test('a comparator on a sine that drives nothing has its exact duty', () => {
      const circuit = [V('V1', 'out', '0', choose(above(sine(1, 1e4), 0.99), 1, 0))];
      expectNear(measure(circuit, 0.01, [over('avg', out)]), [Math.acos(0.99) / PI]);
    });

    test('a comparator sees one brief hump early in a long, quiet run', () => {
      const circuit = [
        V('V1', 'in', '0', pulse(1, { delay: 0.3 })),
        ...[R('R1', 'in', 'a', 1), C('C1', 'a', '0', 1e-7)],
        ...[R('R2', 'in', 'b', 2), C('C2', 'b', '0', 1e-7)],
        V('V2', 'out', '0', counter(above(voltage('a', 'b'), 0.249))),
      ];
      const asked = [at(1, out), over('max', voltage('a', 'b'))];
      expectNear(measure(circuit, 1, asked), [1, 0.25]);
    });

    test('a diode clips the first peak of a ring', () => {
      const circuit = [
        L('L1', 'out', '0', 1e-6, -1),
        C('C1', 'out', '0', 1e-6),
        D('D1', 'out', 'top', { on: 1e-4, off: 1e9 }),
        V('V1', 'top', '0', 0.99),
      ];
      const asked = [over('integ', current('V1')), over('min', out, 1e-5)];
      expectNear(measure(circuit, 1e-4, asked), [(0.5e-6 * (1 - 0.99 ** 2)) / 0.99, -0.99], 2e-3);
    });

    test('a resonant charge stops at twice the supply, with no spike', () => {
      const circuit = [
        V('V1', 'in', '0', 10),
        L('L1', 'in', 'a', 1e-3),
        D('D1', 'a', 'out'),
        C('C1', 'out', '0', 1e-6),
      ];
      const a = voltage('a');
      const asked = [at(1e-3, out), over('max', a), over('min', a, 9e-5), at(5e-4, a)];
      expectNear(measure(circuit, 1e-3, asked), [20, 20, 10, 10]);
    });

    test('a comparator falls when its input comes to rest at the threshold', () => {
      const input = pulse(5, { delay: 1e-4, edge: 1e-5, width: 2e-4 });
      const circuit = [
        V('V1', 'a', '0', input),
        V('V2', 'out', '0', choose(above(voltage('a'), 0), 1, 0)),
      ];
      expectNear(measure(circuit, 1e-3, [over('integ', out)]), [2.2e-4]);
    });
  });

  describe('stiffness', () => {
    test('a slow droop survives beside a switch of 2 Ω and 1 TΩ', () => {
      const circuit = [
        V('V1', 'in', '0', 5),
        S('S1', 'in', 'out', during(0.1, 0.2), { on: 2, off: 1e12 }),
        C('C1', 'out', '0', 1e-10),
        R('R1', 'out', '0', 1e9),
      ];
      const floor = 5 / 1001;
      const asked = [over('max', out), at(0.3, out)];
      expectNear(measure(circuit, 0.5, asked), [5, floor + (5 - floor) * exp(-1.001)]);
    });

    test.each([1e-3, 0.1, 10])('a capacitor switched through %s Ω draws CVf', (on) => {
      const phase = clock(1e-5, 5e-6, 1e-6);
      const circuit = [
        V('V1', 'in', '0', 10),
        S('S1', 'in', 'out', phase, { on, off: 1e12 }),
        S('S2', 'out', '0', not(phase), { on, off: 1e12 }),
        C('C1', 'out', '0', 1e-10),
      ];
      expectNear(
        measure(circuit, 1e-4, [over('avg', current('V1')), over('max', out)]),
        [-1e-4, 10],
      );
    });

    test('a switch that acts as a diode catches the current of an inductor', () => {
      const circuit = [
        V('V1', 'in', '0', 10),
        S('S1', 'in', 'x', during(0, 1e-4)),
        S('S2', '0', 'x', above(voltage('0', 'x'), 0)),
        L('L1', 'x', 'out', 1e-4),
        V('V2', 'out', '0', 5),
      ];
      const amps = current('L1');
      const asked = [at(1.5e-4, amps), over('integ', amps), over('max', voltage('x'), 1.1e-4)];
      expectNear(measure(circuit, 4e-4, asked), [2.5, 5e-4, 5]);
    });

    test('two switches on opposite comparisons of one ramp hand an inductor over', () => {
      const ramp = ramps([0, -1], [2e-4, 1]);
      const circuit = [
        V('V1', 'in', '0', 10),
        V('V3', 'ramp', '0', ramp),
        S('S1', 'in', 'x', above(voltage('0', 'ramp'), 0)),
        S('S2', '0', 'x', above(voltage('ramp'), 0)),
        L('L1', 'x', 'out', 1e-4),
        V('V2', 'out', '0', 5),
      ];
      expectNear(measure(circuit, 2e-4, [at(1.5e-4, current('L1'))]), [2.5]);
    });

    test('a diode between a tap of stacked windings and an open switch carries no current back', () => {
      const knee = (plus: string, minus: string) =>
        curve(voltage(plus, minus), [[0.5, 5e-10]], { slopeBelow: 1e-9, slopeAbove: 30 });
      const circuit = [
        V('V1', 'a', '0', sine(20, 1e5)),
        L('L1', 'a', 'tap', 5e-9),
        L('L2', 'tap', 'out', 5e-8),
        R('R1', 'out', '0', 2),
        I('D1', 'tap', 'x', knee('tap', 'x')),
        S('S1', 'x', '0', during(1), { on: 1, off: 1e9 }),
      ];
      // Once the tap is negative the diode is off, so it blocks a share of that voltage.
      const [forward, blocking] = measure(circuit, 1e-4, [
        over('max', voltage('x')),
        at(9.55e-5, voltage('x', 'tap')),
      ]);
      expectNear([forward], [19.5], 2e-3);
      expect(blocking).toBeGreaterThan(1);
    });

    test('an amplifier of gain 1e6 that saturates follows its feedback', () => {
      const circuit = [
        V('V1', 'in', '0', sine(2, 1e3)),
        V('E1', 'out', '0', clamp(scale(voltage('in', 'fb'), 1e6), -15, 15)),
        R('R1', 'out', 'fb', 9e3),
        R('R2', 'fb', '0', 1e3),
      ];
      const asked = [at(1e-3 / 12, out), over('max', out), over('min', out)];
      expectNear(measure(circuit, 2e-3, asked), [10, 15, -15]);
    });

    test('a limiter of min and max closes a loop as well', () => {
      const drive = max(min(scale(minus(1, out), 1e4), 2e-3), -2e-3);
      const circuit = [
        I('G1', '0', 'out', drive),
        R('R1', 'out', '0', 1e3),
        C('C1', 'out', '0', 1e-6),
      ];
      const asked = [crossing(out, 0.5), at(2e-3, out), over('max', out)];
      expectNear(measure(circuit, 2e-3, asked), [-1e-3 * Math.log(0.75), 1, 1]);
    });

    test('twelve diodes that switch apart each keep their own time', () => {
      const phases = Array.from({ length: 12 }, (_, k) => k);
      const circuit = phases.flatMap((k) => [
        V(`V${k}`, `a${k}`, '0', sine(1, 1e3 + 100 * k)),
        D(`D${k}`, `a${k}`, `b${k}`),
        R(`R${k}`, `b${k}`, '0', 1),
      ]);
      const asked = phases.map((k) => over('avg', voltage(`b${k}`)));
      expectNear(
        measure(circuit, 0.01, asked),
        phases.map(() => 1 / PI),
      );
    });
  });

  test.each([1e-4, 1e-2, 1])('an exponential diode drops its voltage at %s A', (amps) => {
    const diode = { saturationAmps: 1e-12, thermalVolts: 0.04, ohms: 0.5 };
    const circuit = [I('I1', '0', 'out', amps), I('D1', 'out', '0', junction(out, diode))];
    const exact = 0.04 * Math.log1p(amps / 1e-12) + 0.5 * amps;
    expectNear(measure(circuit, 1e-3, [at(5e-4, out)]), [exact], 5e-3);
  });

  test('a curve with a falling part, behind an inductor, oscillates between its turns', () => {
    const points = [
      [0, 0],
      [1, 1],
      [2, 0.2],
      [3, 1.2],
    ] as const;
    const circuit = [
      V('V1', 'in', '0', 1.5),
      L('L1', 'in', 'out', 1e-3),
      C('C1', 'out', '0', 1e-10),
      I('D1', 'out', '0', curve(out, points, { slopeBelow: 1, slopeAbove: 1 })),
    ];
    const asked = [over('max', out, 2e-3), over('min', out, 2e-3)];
    expectNear(measure(circuit, 8e-3, asked), [2.8, 0.2]);
  });

  describe('circuits with no solution', () => {
    test('sources in a loop are named, and the others are not', () => {
      const circuit = [
        V('V0', 'x', '0', 1),
        V('V1', 'a', '0', 12),
        V('V2', 'a', 'b', 5),
        V('V3', 'b', '0', 5),
        R('R1', 'a', 'x', 1),
      ];
      const { code, parts, message } = refusal(circuit, 1e-3);
      expect([code, parts.toSorted()]).toEqual(['no-solution', ['V1', 'V2', 'V3']]);
      expect(message).toContain('V2');
    });

    test.each([
      ['nothing', [I('I1', '0', 'a', 1e-3), R('R1', 'a', 'b', 10)]],
      ['another', [I('I1', '0', 'a', 2), I('I2', 'a', '0', 1)]],
    ])('a current source into %s is named', (_, circuit) => {
      expect(refusal(circuit, 1e-3).parts).toContain('I1');
    });

    test('couplings that would create energy are named', () => {
      const elements = ['a', 'b', 'c'].flatMap((n) => [
        L(`L${n}`, n, '0', 1e-3),
        R(`R${n}`, n, '0', 1),
      ]);
      const couplings = [K('La', 'Lb', 0.99, 'K1'), K('La', 'Lc', 0.99, 'K2')];
      const { code, parts } = refusal({ elements, couplings }, 1e-3);
      expect(code).toBe('no-solution');
      expect(parts).toEqual(expect.arrayContaining(['K1', 'K2']));
    });

    test('a negative resistance runs away', () => {
      const circuit = [C('C1', 'out', '0', 1e-9, 1), I('G1', '0', 'out', scale(out, 1e-3))];
      const { code, parts } = refusal(circuit, 1e-2);
      expect(code).toBe('runaway');
      expect(parts).toContain('C1');
    });

    test.each([
      ['at once', []],
      ['through a capacitor', [C('C1', 'out', '0', 1e-6)]],
    ])('a switch that undoes its own cause %s chatters', (_, more) => {
      const circuit = [
        V('V1', 'in', '0', 10),
        R('R1', 'in', 'out', 1e3),
        S('S1', 'out', '0', above(out, 5), { on: 100, off: 1e9 }),
        ...more,
      ];
      expect(refusal(circuit, 1e-2)).toMatchObject({ code: 'chatter', parts: ['S1'] });
    });
  });

  test('with hysteresis the same switch oscillates at its closed-form period', () => {
    const circuit = [
      I('I1', '0', 'out', 1e-3),
      C('C1', 'out', '0', 1e-6),
      S('S1', 'out', '0', above(out, 5, 2), { on: 1e3, off: 1e12 }),
    ];
    const asked = [crossing(out, 4, 'rise', 1), crossing(out, 4, 'rise', 11), over('max', out)];
    const [first, eleventh, peak] = measure(circuit, 0.04, asked);
    expectNear([(eleventh - first) / 10, peak], [2e-3 + 1e-3 * Math.LN2, 5]);
  });

  test('a Schmitt trigger with no delay turns at the levels that its divider sets', () => {
    const circuit = [
      V('V1', 'in', '0', sine(2, 1e3)),
      V('B1', 'out', '0', clamp(scale(voltage('p', 'in'), 1e4), -10, 10)),
      R('R1', 'out', 'p', 9e3),
      R('R2', 'p', '0', 1e3),
    ];
    // It leaves its rail 1 mV before the input meets a tenth of that rail.
    const turn = Math.asin(0.999 / 2) / (2e3 * PI);
    const asked = [crossing(out, 0, 'rise', 'last'), crossing(out, 0, 'fall', 'last')];
    expectNear(measure(circuit, 1.4e-3, asked), [5e-4 + turn, 1e-3 + turn]);
  });

  test('integrals in a chain, whose matrix is singular, give powers of time', () => {
    const circuit = [V('V1', 'out', '0', sum(integral(integral(integral(6))), 1))];
    expectNear(measure(circuit, 10, [at(3, out), at(10, out)]), [28, 1001]);
  });
});
