import { expect, test } from 'vitest';
import { compile } from '../../netlist';
import { wired } from '../../netlist/testing/wired';
import { simulate } from '../../solver';
import { summaryOver } from '../summaries';
import { isPeak, KICK_SPAN, limitsOf, overstressOf } from '.';

function overstress(lines: string, faults: string[] = []) {
  const compiled = compile(wired(lines), { faults });
  const limits = limitsOf(compiled);
  const probes = limits.map(({ signal }) => signal);
  const { traces } = simulate(compiled.circuit!, {
    stop: 0.04,
    probes,
    buckets: 2,
    kickSpan: KICK_SPAN,
  }).envelope();
  return overstressOf(limits, (limit) =>
    summaryOver(traces[limits.indexOf(limit)], isPeak(limit) ? 0 : 1, 2),
  );
}

const row = (part: string, quantity: string, value: number, limit: number) => ({
  part,
  quantity,
  value: expect.toSatisfy((found: number) => Math.abs(found / value - 1) < 2e-3),
  limit,
  unit: expect.any(String),
});

test('a sine stresses a resistor by its mean power and a capacitor by its peak and RMS current', () => {
  expect(
    overstress(`
      V1 mains a GND 100 resistance=0
      R1 resistor a GND 10k ratedPower=0.5 ratedVoltage=150
      C1 capacitor a GND 10u ratedVoltage=100 ratedCurrent=0.1`),
  ).toEqual([
    row('C1', 'voltage', 100 * Math.SQRT2, 100),
    row('C1', 'ripple current', 100 * 2 * Math.PI * 50 * 10e-6, 0.1),
    row('R1', 'power', 1, 0.5),
  ]);
});

test("a junction's temperature follows from its settled power", () => {
  expect(
    overstress(`
      V1 dc-source a GND 10.8
      R1 resistor a b 10 ratedPower=20
      D1 diode b GND 0.8 thermalResistance=200`),
  ).toEqual([row('D1', 'junction temperature', 25 + 200 * 0.8, 150)]);
});

test("flux density is the volt-seconds over the turns and the core's area", () => {
  const peak = (2 * 10 * Math.SQRT2) / (2 * Math.PI * 50) / (100 * 1000e-6);
  const core = 'leakage=0 turns1=100 coreArea=1000 saturationFlux';
  const lines = (flux: number) => `
      V1 mains a GND 10 resistance=0
      T1 transformer a GND b GND 1 ${core}=${flux}
      R1 resistor b GND 1Meg`;
  expect(overstress(lines(1.01 * peak))).toEqual([]);
  expect(overstress(lines(0.99 * peak))).toMatchObject([{ part: 'T1', quantity: 'flux density' }]);
});

test('a shorted part carries none of the current of the short', () => {
  const lines = `
      V1 dc-source a GND 10
      R1 resistor a b 100 ratedPower=0.5
      R2 resistor b GND 100 ratedPower=0.5`;
  expect(overstress(lines)).toEqual([]);
  expect(overstress(lines, ['R2:short@10m'])).toEqual([row('R1', 'power', 1, 0.5)]);
});

test('a current that is cut off stresses the switch with its flux over 2 ns', () => {
  const cutOff = (henries: string) =>
    overstress(`
      V1 dc-source a GND 10
      R1 resistor a b 9.9 ratedPower=20
      L1 inductor b d ${henries}
      Q1 mosfet g d GND 0.1 ratedVoltage=100
      V2 pwm-source g GND duty=0.5 high=10`);
  expect(cutOff('100n')).toEqual([]);
  // That would be 1010 V, but Q1 avalanches a tenth above its rating.
  expect(cutOff('2u')).toEqual([row('Q1', 'drain voltage', 110, 100)]);
});
