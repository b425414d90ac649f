import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runProject } from '..';
import { wired } from '../../netlist/testing/wired';
import type { Schematic } from '../../schematic/document';
import { readProject } from '../../schematic/file';
import { inlineRunner } from '../batch';
import { runTolerance } from '../tolerance';
import { reviewProject, type Review } from '.';

const brief = ({ findings }: Review) =>
  findings.map(({ severity, rule, parts }) => [severity, rule, ...parts].join(' '));

const lasting = (stop: number, lines: string): Schematic => {
  const schematic = wired(lines);
  return { ...schematic, settings: { ...schematic.settings, stop } };
};

/** Adds X1, a pasted model whose pins are on the nets of the same names. */
function withModel(text: string, schematic: Schematic): Schematic {
  const place = { x: 0, y: 0, turns: 0, mirrored: false } as const;
  schematic.parts.X1 = { ...place, type: 'spice-model', refs: ['X1'], values: { text } };
  for (const name of text.split('\n')[0].split(' ').slice(2)) {
    schematic.parts[name] = { ...place, type: 'net-label', refs: [], values: { name } };
    const from = { part: 'X1', pin: name.toUpperCase() };
    schematic.wires[name] = { from, to: { part: name, pin: '1' }, corners: [] };
  }
  return schematic;
}

describe("a user's own converter", () => {
  const reviewOf = (name: string, ...set: string[]): Promise<Review> => {
    const file = readFileSync(new URL(`../testing/${name}.backlit.json`, import.meta.url), 'utf8');
    return reviewProject(readProject(file), { set: ['R1.ratedPower=50', ...set] });
  };

  test.each(['plain-flyback', 'plain-boost'])('%s has no clamp, so Q1 avalanches', async (name) => {
    const review = await reviewOf(name);
    expect(brief(review)).toEqual(['error avalanche Q1']);
    const [{ input, unaccounted }] = review.budgets;
    expect(Math.abs(unaccounted)).toBeLessThan(0.001 * input);
  });

  test('a switch in avalanche is offered no higher rating, which would only move it up', async () => {
    const review = await reviewOf('plain-flyback', 'Q1.ratedVoltage=600');
    expect(brief(review)).toEqual(['error avalanche Q1', 'error overstress Q1']);
    expect(review.findings[1].value).toBeCloseTo(1.1 * 600, -1);
    expect(review.findings[1].change).toBeUndefined();
  });

  test('a sound SEPIC is clean, and its resistor counts as the load', async () => {
    const review = await reviewProject(
      lasting(
        0.02,
        `V1 dc-source in GND 12
        L1 inductor in d 100u resistance=0.05
        Q1 mosfet g d GND 0.01 ratedVoltage=60
        V2 pwm-source g GND duty=0.5 frequency=100k high=10
        C1 capacitor d a 10u
        L2 inductor a GND 100u resistance=0.05
        D1 diode a out 0.8
        C2 capacitor out GND 47u
        R1 resistor out GND 20 ratedPower=20`,
      ),
    );
    expect(brief(review)).toEqual([]);
    // At half duty each inductor carries the load's current, and the switch both for half the time.
    const ohms = 2 * 0.05 + 2 * 0.01;
    const amps = (12 - 0.8) / (20 + ohms);
    const [{ outputs, efficiency }] = review.budgets;
    expect(outputs).toEqual([{ part: 'R1', watts: expect.closeTo(20 * amps ** 2, 1) }]);
    expect(Math.abs(efficiency! - (20 * amps) / 12)).toBeLessThan(0.01);
  });
});

describe('a core that saturates', () => {
  // 100 V for 5 µs on 20 turns of 62 mm² ask for 0.403 T, which the core cannot carry after 4.712 µs.
  const flyback = (turns: number) =>
    lasting(
      1e-4,
      `V1 dc-source in GND 100
      T1 transformer in d a GND 600u turns1=${turns} turns2=5 leakage=0 leakage2=0
      Q1 mosfet g d GND 0.01
      V2 pwm-source g GND duty=0.1 frequency=20k high=10
      D1 diode a out 0.8
      V3 dc-source out GND 12`,
    );

  test('is named in a run, at the time that its volt-seconds give', () => {
    const { results, diagnostics } = runProject(flyback(20));
    expect(diagnostics).toMatchObject([{ code: 'saturation', refs: ['T1'] }]);
    const [{ time }] = results!.simulation.events;
    expect(time / ((0.38 * 62e-6 * 20) / 100)).toBeCloseTo(1, 2);
    expect(runProject(flyback(22)).diagnostics).toEqual([]);
  });

  test('is an error in the review', async () => {
    const review = await reviewProject(flyback(20));
    expect(brief(review)).toEqual(['error overstress T1']);
    expect(review.findings[0].message).toMatch(/^T1 saturates/);
    expect(brief(await reviewProject(flyback(22)))).toEqual([]);
  });

  test.each([10, -10])('in an inductor is named at %d V', async (volts) => {
    const choke = lasting(
      1e-3,
      `V1 dc-source a GND ${volts}
      R1 resistor a b 5 ratedPower=50
      L1 inductor b GND 100u saturationCurrent=1`,
    );
    const [{ part, time }] = runProject(choke).results!.simulation.events;
    expect([part, time / ((100e-6 / 5) * Math.LN2)]).toEqual(['L1', expect.closeTo(1, 2)]);
    expect((await reviewProject(choke)).findings).toMatchObject([
      { message: expect.stringMatching(/^L1 saturates/), value: expect.closeTo(2), limit: 1 },
    ]);
  });
});

test('a switch that cuts a current with no other path is an error', async () => {
  const review = await reviewProject(
    withModel(
      '.subckt CUT d g\nS1 d 0 g 0 W\n.model W SW(VT=2.5 RON=0.1 ROFF=1e8)\n.ends',
      lasting(
        1e-3,
        `V1 dc-source in GND 12
        L1 inductor in d 100u
        V2 pwm-source g GND duty=0.1 frequency=10k high=5`,
      ),
    ),
  );
  // No part can have taken the inductor's energy, so the budget lacks it too.
  expect(brief(review)).toEqual(['error inductive-kick X1', 'warning open-budget']);
});

describe('a run that cannot account for its energy', () => {
  // The amplifier puts half of 1 µF × (10 V)² into C1 through no resistance.
  const amplified = withModel(
    '.subckt AMP in out\nE1 out 0 in 0 10\n.ends',
    lasting(
      1e-3,
      `V1 pwm-source in GND duty=0.5 frequency=10k high=1
      C1 capacitor out GND 1u`,
    ),
  );

  test('is not clean', async () => {
    expect(brief(await reviewProject(amplified))).toContain('error not-to-be-trusted C1');
  });

  test('does not pass a tolerance run', async () => {
    const request = { runs: 2, measurements: ['out max v(out)'] };
    const report = await runTolerance(amplified, request, inlineRunner);
    expect(report.yield).toBe(0);
    expect(report.diagnostics.map(({ code }) => code)).toContain('not-to-be-trusted');
  });
});

test('a peak at a sharp edge is held against its rating exactly', async () => {
  // Through a resistor, a capacitor comes up to its source and never passes it.
  const charged = (rating: number) =>
    reviewProject({
      ...lasting(
        1e-3,
        `V1 pwm-source a GND duty=0.5 frequency=10k high=12
        R1 resistor a b 10 ratedPower=10
        C1 capacitor b GND 1n ratedVoltage=${rating}`,
      ),
      derating: { capacitor: 100 },
    });
  expect(brief(await charged(12.03))).toEqual([]);
  expect((await charged(11.97)).findings).toMatchObject([{ value: expect.closeTo(12, 2) }]);
});
