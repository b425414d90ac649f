import { expect, test } from 'vitest';
import { wired } from '../../netlist/testing/wired';
import type { Schematic } from '../../schematic/document';
import { inlineRunner } from '../batch';
import { runSweep, type SweepRequest } from '.';

const sweep = (schematic: Schematic, request: SweepRequest) =>
  runSweep({ schematic }, request, inlineRunner);
const lasting = (stop: number) => ({ settings: { stop, mode: 'switching' as const, ambient: 25 } });

const divider = wired(
  `V1 dc-source in GND 10
   R1 resistor in out 1k
   R2 resistor out GND 1k`,
  { measurements: ['out avg v(out)'] },
);

test('a grid gives every combination, in SI units', async () => {
  const { points, axes } = await sweep(divider, { vary: ['R1=1k,3kΩ', 'V1.voltage=4..8:3'] });
  expect(axes.map(({ unit }) => unit)).toEqual(['Ω', 'V']);
  expect(points.map(({ set, measurements }) => [set, measurements.out])).toEqual(
    [1e3, 3e3].flatMap((ohms) =>
      [4, 6, 8].map((volts) => [
        { R1: ohms, 'V1.voltage': volts },
        expect.closeTo((volts * 1e3) / (ohms + 1e3), 6),
      ]),
    ),
  );
});

test('a deck is swept with the files that it includes', async () => {
  const deck =
    'title\nV1 in 0 6\nR1 in out 1\n.include low.inc\n.tran 1u 1m\n.meas tran out avg v(out)';
  const files = new Map([['low.inc', 'R2 out 0 1m\n']]);
  const { points } = await runSweep({ deck, files }, { vary: ['R1=2m'] }, inlineRunner);
  expect(points).toMatchObject([
    { set: { R1: 2e-3 }, measurements: { out: expect.closeTo(2, 6) } },
  ]);
});

test('a point that fails is reported as such and stops no other', async () => {
  const buck = wired(
    `V1 dc-source in GND 12
     U1 buck in GND out
     R1 resistor out GND 10`,
  );
  const { points, diagnostics } = await sweep(buck, {
    set: ['U1.turnOn=9', 'U1.turnOff=5'],
    vary: ['U1.turnOn=6,9', 'U1.turnOff=5,8'],
  });
  expect(points.map(({ error }) => error !== undefined)).toEqual([false, true, false, false]);
  expect(diagnostics.at(-1)?.message).toMatch(/^1 of 4 runs failed/);
});

test.each([
  [{ vary: ['R9=1,2'] }, /no part "R9"/],
  [{ vary: ['R1=1k,lots'] }, /"lots" is not a value/],
  [{ vary: ['R1=1k..2k'] }, /range like/],
  [{ vary: ['R1=1k', 'r1=2k'] }, /twice/],
  [{ vary: ['R1'] }, /like R1=100k,200k/],
  [{ vary: ['R1=1k..2k:10001'] }, /10001 points, and the limit of a sweep is 10000/],
  [{}, /Say what varies/],
  [{ preset: 'line' as const }, /no mains/],
])('refuses %j', async (request, reason) => {
  await expect(sweep(divider, request)).rejects.toThrow(reason);
});

const twoLoads = wired(
  `V1 dc-source in GND 12
   R1 resistor in a 1
   R2 resistor a b 2
   I1 load a GND 1
   I2 load b GND 0.5`,
);

test.each([
  ['load', 5],
  ['cross', 15],
] as const)('%s regulation follows the shared resistance', async (preset, count) => {
  const { points } = await sweep(twoLoads, { preset });
  expect(points).toHaveLength(count);
  for (const { set, measurements } of points) {
    const { I1, I2 = 0.5 } = set as Record<string, number>;
    expect(measurements.v_a).toBeCloseTo(12 - I1 - I2, 5);
    expect(measurements.v_b).toBeCloseTo(12 - I1 - 3 * I2, 5);
  }
});

test('efficiency is the share of the power that reaches the load', async () => {
  // Far below its knee of 900 V, a load of I amps is a resistor of 900 / I ohms.
  const schematic = wired(
    `V1 mains l GND resistance=0
     R1 resistor l out 100
     I1 load out GND 1 voltage=1000`,
    lasting(0.08),
  );
  const { points } = await sweep(schematic, { preset: 'efficiency', vary: ['V1=230'] });
  expect(points).toHaveLength(5);
  for (const { set, measurements } of points) {
    const ohms = 900 / Number(set.I1);
    expect(measurements.efficiency).toBeCloseTo(ohms / (ohms + 100), 4);
  }
});

const dimmed = (choke: string, load = '') =>
  wired(
    `V2 pwm-source pwm GND high=100
     L1 inductor pwm a ${choke}
     R1 resistor a b 1k
     DS1 led-string b GND 13
     ${load}`,
    lasting(0.05),
  );

test('a string on a square wave dims in proportion', async () => {
  const { points } = await sweep(dimmed('1u'), { preset: 'dimming' });
  for (const { measurements } of points) expect(measurements.linearity).toBeCloseTo(1, 3);
});

test('the map shows starved LEDs where a pulse is shorter than the rise of the current', async () => {
  // L/R is 20 µs: a pulse of 5 µs reaches a fifth of the current, one of 1 ms all of it.
  const vary = ['V2.frequency=100,2k', 'V2.duty=0.01,0.1,1'];
  const { points } = await sweep(dimmed('20m'), { preset: 'dimming-map', vary });
  expect(points.slice(1, 4).map(({ verdict }) => verdict)).toEqual(['safe', 'safe', 'starved']);
});

test('the map shows a rail that drops out between pulses', async () => {
  const rail = 'D1 diode pwm r\nC1 capacitor r GND 1u\nI1 load r GND 10m voltage=100';
  // 10 mA takes 10 V from 1 µF in 1 ms.
  const vary = ['V2.frequency=100,2k', 'V2.duty=0.5,1'];
  const { points } = await sweep(dimmed('1u', rail), { preset: 'dimming-map', vary });
  expect(points.map(({ verdict }) => verdict)).toEqual(['dropout', 'safe', 'safe', 'safe']);
});
