import { describe, expect, test } from 'vitest';
import { runNgspice } from '../../spice/testing/ngspice';
import {
  current,
  divide,
  junction,
  math,
  multiply,
  scale,
  sum,
  time,
  voltage,
  type Element,
} from '../language';
import { C, I, L, R, ramps, sine, V } from '../testing/elements';
import { solveDeck } from '../testing/random-decks';
import { at, expectNear, over, runner } from '../testing/runs';

const { measure, run, refusal } = runner('newton');
const [input, out] = [voltage('in'), voltage('out')];
const start = 'operating-point';
const range = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

describe('functions', () => {
  test.each([
    ['exp', Math.log(0.7)],
    ['ln', Math.exp(0.7)],
    ['sqrt', 0.49],
    ['sin', Math.asin(0.7)],
    ['cos', Math.acos(0.7)],
    ['tan', Math.atan(0.7)],
    ['asin', Math.sin(0.7)],
    ['acos', Math.cos(0.7)],
    ['atan', Math.tan(0.7)],
    ['sinh', Math.asinh(0.7)],
    ['tanh', Math.atanh(0.7)],
  ] as const)('a feedback loop inverts %s', (fn, root) => {
    const sign = fn === 'cos' || fn === 'acos' ? -1 : 1;
    const error = scale(sum(0.7, scale(math(fn, out), -1)), sign);
    const circuit = [I('G1', '0', 'out', error), C('C1', 'out', '0', 1e-6, 0.3)];
    expectNear(measure(circuit, 1e-3, [at(1e-3, out)]), [root], 1e-6);
  });

  test('a square-law load discharges a capacitor as 1/t', () => {
    const circuit = [C('C1', 'out', '0', 1, 1), I('G1', 'out', '0', multiply(out, out))];
    expectNear(measure(circuit, 100, [at(1, out), at(99, out)]), [0.5, 0.01]);
  });

  test('a function of time alone is followed', () => {
    const circuit = [V('V1', 'out', '0', math('sin', scale(math('power', time, 2), 100)))];
    expectNear(
      measure(circuit, 2, [at(1.3, out), at(1.9, out)]),
      [169, 361].map(Math.sin),
      0,
      2e-3,
    );
  });

  test('a staircase has clean steps', () => {
    const circuit = [V('V1', 'out', '0', math('floor', ramps([0, 0], [1, 4.5])))];
    expectNear(
      measure(circuit, 1, [over('avg', out), over('max', out), over('min', out)]),
      [8 / 4.5, 4, 0],
      1e-3,
      1e-3,
    );
  });

  test('an exponential across 100 V behind a resistor does not overflow', () => {
    const law = scale(math('exp', scale(out, 40)), 1e-14);
    const circuit = [V('V1', 'in', '0', 100), R('R1', 'in', 'out', 100), I('G1', 'out', '0', law)];
    const [volts] = measure(circuit, 1e-3, [at(0, out)], { start });
    expectNear([1e-14 * Math.exp(40 * volts)], [(100 - volts) / 100]);
  });

  test('a constant-power load finds the upper of its two operating points', () => {
    const circuit = [
      V('V1', 'in', '0', 10),
      R('R1', 'in', 'out', 1),
      I('G1', 'out', '0', divide(16, out)),
    ];
    expectNear(measure(circuit, 1e-3, [at(0, out)], { start }), [8], 1e-6);
  });

  test.each([
    ['the root of a negative number', math('sqrt', input)],
    ['the logarithm of one', math('ln', input)],
    ['a quotient by zero', divide(1, voltage('0'))],
  ])('%s is refused by name', (_, value) => {
    const circuit = [V('V1', 'in', '0', ramps([0, 1], [1, -1])), V('B1', 'out', '0', value)];
    expect(refusal(circuit, 1).parts).toEqual(['B1']);
  });

  test('an equation with no root is refused by name', () => {
    const circuit = [V('B1', 'out', '0', sum(multiply(out, out), 1)), R('R1', 'out', '0', 1)];
    expect(refusal(circuit, 1).parts).toContain('B1');
  });

  test('a pole is refused by name', () => {
    const circuit = [C('C1', 'out', '0', 1, 1), I('G1', '0', 'out', multiply(out, out))];
    expect(refusal(circuit, 2).parts).toContain('C1');
  });

  test('a Schmitt trigger with no capacitor jumps at its thresholds', () => {
    const gain = scale(math('tanh', scale(sum(scale(out, 0.1), scale(input, -1)), 1e5)), 10);
    const circuit = [V('V1', 'in', '0', sine(2, 1e3)), V('B1', 'out', '0', gain)];
    const asked = [
      at(1.08e-3, out),
      at(1.09e-3, out),
      at(1.58e-3, out),
      at(1.59e-3, out),
      over('max', out),
    ];
    expectNear(measure(circuit, 2e-3, asked), [10, -10, -10, 10, 10]);
  });
});

describe('large circuits', () => {
  test('a line of 20,000 elements diffuses as the error function says', () => {
    const line = range(10_000).flatMap((k) => [
      R(`R${k}`, `${k + 1}`, `${k + 2}`, 1),
      C(`C${k}`, `${k + 2}`, '0', 1e-9),
    ]);
    // erfc(1/2) at the distance √(t / RC).
    expectNear(
      measure([V('V1', '1', '0', 1), ...line], 1e-3, [at(1e-3, voltage('1001'))]),
      [0.4795],
    );
  });

  test('a square mesh has the resistance of one square', () => {
    const side = 60;
    const name = (x: number, y: number) => (x === 0 ? 'in' : x === side ? '0' : `${x},${y}`);
    const mesh = range(side).flatMap((x) =>
      range(side).flatMap((y): Element[] => [
        R(`H${x},${y}`, name(x, y), name(x + 1, y), 7),
        R(`V${x},${y}`, name(x, y), name(x, Math.max(y - 1, 0)), 3),
      ]),
    );
    expectNear(run([I('I1', '0', 'in', 1), ...mesh], 1, { start }).valuesAt(0, [input]), [7], 1e-9);
  });

  test('2000 diodes in series share their voltage', () => {
    const diode = { saturationAmps: 1e-14, thermalVolts: 0.025, ohms: 0 };
    const chain = range(2000).map((k) =>
      I(`D${k}`, `${k + 1}`, `${k}`, junction(voltage(`${k + 1}`, `${k}`), diode)),
    );
    const volts = 2000 * 0.025 * Math.log(1e12);
    const circuit = [V('V1', 'in', '0', volts + 10), R('R1', 'in', '2000', 1e3), ...chain];
    expectNear(run(circuit, 1, { start }).valuesAt(0, [voltage('2000')]), [volts], 1e-6);
  });
});

test('inductors in parallel share the operating current by flux', () => {
  const circuit = [
    I('I1', '0', 'out', 4),
    L('L1', 'out', 'a', 1e-3),
    V('V1', 'a', '0', 0),
    L('L2', 'out', '0', 3e-3),
  ];
  expectNear(run(circuit, 1, { start }).valuesAt(0, [current('L1')]), [3]);
});

const MODELS = `.model QN NPN(IS=1e-14 BF=200 VAF=100 RB=20 CJE=10p CJC=4p TF=0.3n TR=10n)
.model QP PNP(IS=1e-14 BF=100 VAF=60 CJE=10p CJC=4p TF=1n)
.model MN NMOS(VTO=0.8 KP=100u LAMBDA=0.02)
.model MP PMOS(VTO=-0.8 KP=50u LAMBDA=0.02)
.subckt inv a y vdd
M1 y a 0 0 MN W=10u L=1u
M2 y a vdd vdd MP W=20u L=1u
C1 y 0 50f
.ends`;

const DECKS: Record<string, string> = {
  'a chain of 40 inverters': `V1 vdd 0 5
V2 n0 0 PULSE(0 5 1n 0.1n 0.1n 1 2)
${range(40)
  .map((k) => `X${k} n${k} n${k + 1} vdd inv`)
  .join('\n')}
.tran 1p 3n
.meas tran delay when v(n40)=2.5 rise=1`,
  'a ring oscillator': `V1 vdd 0 5
${range(5)
  .map((k) => `X${k} n${k} n${(k + 1) % 5} vdd inv`)
  .join('\n')}
.ic v(n0)=0
.tran 0.2p 5n
.meas tran tenth when v(n2)=2.5 rise=8`,
  'an amplifier with a current mirror, in a loop': `V1 p 0 15
V2 m 0 -15
V3 in 0 SIN(0.1 0.5 20k)
Q1 c1 fb t QN
Q2 c2 in t QN
RT t m 47k
Q3 c1 c1 p QP
Q4 c2 c1 p QP
Q5 d c2 p QP
RD d m 10k
CC d c2 100p
Q6 p d out QN
RE out m 2k
RF out fb 9k
RG fb 0 1k
.tran 10n 100u
.meas tran rest find v(out) at=1n
.meas tran top max v(out)
.meas tran late find v(out) at=90u`,
  'a multivibrator': `V1 p 0 9
R1 p c1 1k
R2 p c2 1k
R3 p b1 22k
R4 p b2 27k
C1 c1 b2 10n
C2 c2 b1 10n
Q1 c1 b1 0 QN
Q2 c2 b2 0 QN
.ic v(b1)=-3
.tran 20n 1.5m
.meas tran third when v(c1)=4 fall=3
.meas tran dip min v(b2) from=0.5m to=1.5m`,
  'a Colpitts oscillator': `V1 p 0 PULSE(0 9 0 1u)
R1 p b 22k
R2 b 0 10k
CB b 0 1n
L1 p c 100u
C1 c e 1n
C2 e 0 4.7n
RE e 0 2.2k
Q1 c b e QN
.tran 2n 200u
.meas tran swing pp v(c) from=190u to=200u`,
};

test.each(Object.entries(DECKS))('%s agrees with ngspice', (name, body) => {
  const deck = (options: string) => `${name}\n${body}\n${MODELS}\n${options}\n.end\n`;
  const found = solveDeck(deck(''));
  const expected = runNgspice(deck('.options reltol=1e-5'));
  expectNear(
    Object.values(found).map(Number),
    Object.keys(found).map((key) => expected[key]),
    3e-3,
  );
});
