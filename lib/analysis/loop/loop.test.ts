import { expect, test } from 'vitest';
import { simulate, voltage } from '../../solver';
import { inlineRunner } from '../batch';
import { prepareDeck } from '../deck';
import { findSource, type LoopGain } from '.';
import { runLoop } from './run';

const jobOf = (deck: string) => prepareDeck(deck).job!;

const loopOf = (deck: string, request) =>
  runLoop({ deck, files: new Map() }, { ...request, at: 'vinj' }, inlineRunner);

/** A transfer function as a gain and the complex factors above and below its fraction bar. */
function expectBode(
  { points }: LoopGain,
  factorsAt: (w: number) => { gain: number; above?: number[][]; below: number[][] },
  db: number,
  deg: number,
) {
  for (const point of points) {
    const { gain, above = [], below } = factorsAt(2 * Math.PI * point.hz);
    const total = (of: (re: number, im: number) => number) =>
      above.reduce((sum, [re, im]) => sum + of(re, im), 0) -
      below.reduce((sum, [re, im]) => sum + of(re, im), 0);
    const wantedDb = 20 * (Math.log10(gain) + total((re, im) => Math.log10(Math.hypot(re, im))));
    const wantedDeg = (total((re, im) => Math.atan2(im, re)) * 180) / Math.PI;
    expect(point.settled, `${point.hz} Hz`).toBe(true);
    expect(Math.abs(point.db - wantedDb), `${point.hz} Hz`).toBeLessThan(db);
    expect(Math.abs(point.deg - wantedDeg), `${point.hz} Hz`).toBeLessThan(deg);
  }
}

/** An integrator and two poles at 10 krad/s: unstable once the integrator passes 20 krad/s. */
const linear = (radians: number, stop = '20m') => `three poles
Vref ref 0 1
G1 0 a ref fb ${radians * 1e-6}
C1 a 0 1u
E1 b 0 a 0 1
R2 b c 100
C2 c 0 1u
E2 d 0 c 0 1
R3 d e 100
C3 e 0 1u
E3 out 0 e 0 1
Vinj fb out 0
.tran 1u ${stop} uic`;

const threePoles = (radians: number) => (w: number) => ({
  gain: radians,
  below: [
    [0, w],
    [1, w / 1e4],
    [1, w / 1e4],
  ],
});

test('a linear loop has its closed-form gain and margins', async () => {
  const loop = await loopOf(linear(6250), { from: 20, to: 2e4, points: 25 });
  expect(loop.points).toHaveLength(25);
  expectBode(loop, threePoles(6250), 0.5, 3);
  // At 5 krad/s each pole gives √1.25 and 26.57°; at 10 krad/s they give a half and 90° together.
  expect(loop.crossoverHz! / (5000 / (2 * Math.PI))).toBeCloseTo(1, 1);
  expect(Math.abs(loop.phaseMarginDeg! - 36.87)).toBeLessThan(3);
  expect(Math.abs(loop.gainMarginDb! - 20 * Math.log10(3.2))).toBeLessThan(0.5);
  expect(loop.stable).toBe(true);
});

test('an unstable loop is measured all the same, and oscillates in a run', async () => {
  const loop = await loopOf(linear(4e4), { from: 200, to: 1e4, points: 12 });
  expectBode(loop, threePoles(4e4), 0.5, 3);
  expect(loop.stable).toBe(false);
  expect(Math.abs(loop.gainMarginDb! + 6.02)).toBeLessThan(0.5);
  const { circuit, options } = jobOf(linear(4e4, '4m'));
  const { min, max } = simulate(circuit, options).replay(0, 4e-3, [voltage('out')], 2).traces[0];
  expect(max[1] - min[1]).toBeGreaterThan(5 * (max[0] - min[0]));
});

test("a voltage-mode buck follows the textbook's model to a tenth of its switching frequency", async () => {
  const deck = `buck
Vin in 0 12
Vramp ramp 0 PULSE(0 1 0 9.99u 10n 0 10u)
S1 in x ctl ramp SW
S2 x 0 ramp ctl SW
L1 x out 100u
C1 out esr 100u
Resr esr 0 0.1
R1 out 0 1
Vinj fb out 0
Vref ref 0 5
G1 0 ctl ref fb 100u
Rz ctl z 500
Cz z 0 0.4u
.model SW SW(VT=0 RON=1m ROFF=1G)
.tran 1u 10m uic`;
  const loop = await loopOf(deck, { from: 100, to: 1e4, points: 7, amplitude: 0.02 });
  const [L, C, R, esr] = [1e-4, 1e-4, 1, 0.1];
  const model = (w: number) => ({
    gain: (12 * 1e-4) / 0.4e-6,
    above: [
      [1, w * 500 * 0.4e-6],
      [1, w * esr * C],
    ],
    below: [
      [0, w],
      [1 - w * w * L * C * (1 + esr / R), w * (L / R + esr * C)],
    ],
  });
  expectBode(loop, model, 1, 5);
});

test.each([
  ['Vref', /neither a loop probe nor/],
  ['R2', /R2 is neither/],
  ['LP9', /no part LP9/],
])('%s is no place to inject', (ref, message) => {
  expect(findSource(jobOf(linear(1)).circuit, ref).message).toMatch(message);
});
