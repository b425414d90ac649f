import { expect, test } from 'vitest';
import { wired } from '../../netlist/testing/wired';
import { valuesOf } from '../../parts/kit/values';
import { mp4658 } from '../../parts/library/mp4658';
import { inlineRunner } from '../batch';
import { runProject } from '../run';
import { runTolerance, type ToleranceRequest } from '.';
import { draw } from './spreads';
import { statisticsOf } from './statistics';

const divider = (top = 1, bottom = 5) =>
  wired(
    `V1 dc-source in GND 10
     R1 resistor in out 30k tolerance=${top}
     R2 resistor out GND 10k tolerance=${bottom}
     R3 resistor in GND 10k`,
    { measurements: ['out find v(out) at=1u'] },
  );
const tolerance = (request: ToleranceRequest, schematic = divider()) =>
  runTolerance(schematic, request, inlineRunner);

/** V·k·(1 − k) times the relative errors in quadrature. */
const HALF_WIDTH = 10 * 0.25 * 0.75 * Math.hypot(0.01, 0.05);

test.each([
  ['uniform', 1 / Math.sqrt(3)],
  ['normal', 0.9866 / 3], // cut off at 3σ
] as const)('a divider spreads as the closed form says: %s', async (distribution, sigmaOfOne) => {
  const runs = 200;
  const { out } = (await tolerance({ runs, distribution })).measurements;
  const sigma = HALF_WIDTH * sigmaOfOne;
  expect(Math.abs(out.sigma! / sigma - 1)).toBeLessThan(3 / Math.sqrt(2 * runs));
  expect(Math.abs(out.mean! - 2.5)).toBeLessThan((3 * sigma) / Math.sqrt(runs));
  expect(out.min).toBeGreaterThan((10 * 9.5) / (9.5 + 30.3));
  expect(out.max).toBeLessThan((10 * 10.5) / (10.5 + 29.7));
  expect(out.contributors).toEqual([
    { parameter: 'R2', share: expect.closeTo(25 / 26, 1), direction: 1 },
    { parameter: 'R1', share: expect.closeTo(1 / 26, 1), direction: -1 },
  ]);
});

test('draws are even, and those of two parts or two runs are unrelated', () => {
  const count = 20_000;
  const of = (target: string, shift = 0) =>
    Array.from({ length: count }, (_, run) => draw(1, run + shift, target, 'uniform'));
  const first = of('R1');
  expect(statisticsOf(first).sigma).toBeCloseTo(1 / Math.sqrt(3), 2);
  for (const other of [of('R2'), of('R11'), of('R1', 1)]) {
    const correlation = 3 * statisticsOf(first.map((value, k) => value * other[k])).mean!;
    expect(Math.abs(correlation)).toBeLessThan(4 / Math.sqrt(count));
  }
});

test('the seed decides the units, and a run can be repeated from its settings', async () => {
  const [one, again, other] = await Promise.all(
    [7, 7, 8].map((seed) => tolerance({ runs: 3, seed })),
  );
  expect(again).toEqual(one);
  expect(other.samples[0].settings).not.toEqual(one.samples[0].settings);
  const { settings, measurements } = one.samples[2];
  expect(runProject(divider(), { set: settings }).results!.measurements).toEqual(measurements);
});

test('yield is the share of the range that the limits leave', async () => {
  // R2 from 10k to 10.25k: a quarter of its range.
  const limits = [`OUT=2.5..${(10 * 10.25) / 40.25}`];
  const report = await tolerance({ runs: 100, limits }, divider(0, 5));
  expect(Math.abs(report.yield - 0.25)).toBeLessThan(3 * Math.sqrt((0.25 * 0.75) / 100));
  expect(report.measurements.out.yield).toBe(report.yield);
});

test('the worst cases of a divider have both resistors at their ends', async () => {
  const { corners } = await tolerance({ runs: 1, corners: true });
  expect(corners.slice(-2).map(({ measurements }) => measurements.out)).toEqual([
    expect.closeTo((10 * 9.5) / (9.5 + 30.3), 6),
    expect.closeTo((10 * 10.5) / (10.5 + 29.7), 6),
  ]);
});

test('corners take each end of the mains, the load and the ambient', async () => {
  const schematic = wired(
    `V1 mains l GND lowest=100 highest=240 resistance=0
     V2 dc-source in GND 10
     R1 resistor l GND 1M tolerance=0
     R2 resistor in out 1 tolerance=10
     I1 load out GND 2`,
    { measurements: ['line rms v(l)', 'out avg v(out)'] },
  );
  const report = await tolerance(
    { runs: 1, corners: true, ambients: { low: -10, high: 70 } },
    schematic,
  );
  expect(report.corners[0].label).toBe('V1 at 100 V, light load, -10 °C');
  const [lowLine, highLine, lowOut, highOut] = report.corners.slice(8).map((c) => c.measurements);
  expect([lowLine.line, highLine.line]).toEqual([expect.closeTo(100, 2), expect.closeTo(240, 2)]);
  expect(lowOut.out).toBeCloseTo(10 - 2 * 1.1, 5);
  expect(highOut.out).toBeCloseTo(10 - 0.2 * 0.9, 5);
});

test("an MP4658's current spreads with R1 and its accuracy, and a low string trips it", async () => {
  const nets: Record<string, string> = {
    GND: 'GND',
    VIN: 'vin',
    ISET: 'iset',
    LED1: 'k',
    FB: 'low',
    OVP: 'low',
    LED2: 'low',
    LED3: 'low',
    LED4: 'low',
    PDIM: 'high',
    ADIM: 'high',
    COMP1: 'c1',
    COMP2: 'c2',
  };
  const pins = mp4658.symbol(valuesOf(mp4658)).pins.map(({ name }) => nets[name] ?? '_');
  // LED1 is at 44 − 13 × 3.05 = 4.35 V, ± 1.3 V: over the 5 V of a short in a quarter of the units.
  const schematic = wired(
    `U1 mp4658 ${pins.join(' ')}
     V1 dc-source vin GND 12
     V2 dc-source low GND 1.1
     V3 dc-source high GND 3.3
     V4 dc-source a GND 44
     DS1 led-string a k 13
     R1 resistor iset GND 200k tolerance=2
     C1 capacitor c1 GND 1n
     C2 capacitor c2 GND 1n`,
    { measurements: ['led find i(DS1) at=4m'] },
  );
  const runs = 100;
  const { measurements, falseTrips } = await tolerance({ runs }, schematic);
  // R1 ± 2 %, the datasheet's 80 mA ± 1.5 %, and ± 1 % between strings.
  const sigma = (0.08 * Math.hypot(0.02, 0.015, 0.01)) / Math.sqrt(3);
  expect(Math.abs(measurements.led.sigma! / sigma - 1)).toBeLessThan(3 / Math.sqrt(2 * runs));
  expect(measurements.led.contributors[0]).toMatchObject({ parameter: 'R1', direction: -1 });
  expect(falseTrips.map(({ protection }) => protection)).toEqual(['U1 led-short 1']);
  expect(Math.abs(falseTrips[0].runs - runs / 4)).toBeLessThan(3 * Math.sqrt((runs * 3) / 16));
});

test.each([
  [{ limits: ['nothing=1..2'] }, /measurements are out/],
  [{ limits: ['out=3..2'] }, /lower end/],
  [{ limits: ['out=3'] }, /range like/],
])('refuses %j', async (request, reason) => {
  await expect(tolerance(request)).rejects.toThrow(reason);
});
