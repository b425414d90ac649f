import { expect, test } from 'vitest';
import { sandbox } from '../testing/sandbox';

const { backlit, write } = sandbox();

// T(s) = (√2·1e4 / s) / (1 + s / 1e4): it crosses 0 dB at the pole, with 45° left.
const deck = write(
  'loop.cir',
  `integrator and pole
Vref ref 0 1
G1 0 a ref fb ${Math.SQRT2 * 1e-2}
C1 a 0 1u
E1 b 0 a 0 1
R2 b c 100
C2 c 0 1u
E2 out 0 c 0 1
Vinj fb out 0
.tran 1u 20m uic
`,
);

test('loop gives the crossover and phase margin of the closed form', () => {
  const range = ['--from', '200', '--to', '10kHz', '--points', '15'];
  const { status, stdout, stderr } = backlit('loop', deck, '--at', 'vinj', ...range, '--json');
  expect([status, stderr]).toEqual([0, '']);
  const { crossoverHz, phaseMarginDeg, gainMarginDb, points } = JSON.parse(stdout);
  expect(crossoverHz / (1e4 / (2 * Math.PI))).toBeCloseTo(1, 1);
  expect(Math.abs(phaseMarginDeg - 45)).toBeLessThan(1);
  expect(gainMarginDb).toBeNull();
  expect(points).toHaveLength(15);
  expect(points[0].hz).toBe(200);
});

test('a range with no crossover is warned of', () => {
  const { status, stdout, stderr } = backlit('loop', deck, '--at=Vinj', '--to=100', '--points=2');
  expect(status).toBe(0);
  expect(stderr).toContain('do not cross 0 dB');
  expect(stdout).toMatch(/not found +not found +not found +unknown/);
});

test.each([
  [[], 'There is no loop probe'],
  [['--at', 'Vref'], 'neither a loop probe nor a source of 0 V'],
  [['--at', 'Vinj', '--from', '1k', '--to', '10'], 'must not fall'],
])('loop %j is refused', (args, message) => {
  const { status, stderr } = backlit('loop', deck, ...args);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
