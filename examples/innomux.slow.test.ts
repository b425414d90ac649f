import { describe, expect, test } from 'vitest';
import { prepare, runJob } from '../lib/analysis';
import { compile, derivedValues } from '../lib/netlist';
import { reported } from '../lib/parts/testing/stimuli';
import {
  coldStart,
  DESIGNS,
  expectRegulated,
  MONITOR,
  railsOf,
  SETTLED,
  TELEVISION,
  onwards,
} from './testing/innomux';
import { expectWithin, open, run } from './testing/run';

describe.each(DESIGNS)('$id', (design) => {
  const rails = railsOf(design);

  test('it compiles with nothing to remark, and derives what the equations give', () => {
    const { diagnostics, netlist } = compile(open(design.id));
    expect(diagnostics).toEqual([]);
    const at = (ref: string) => derivedValues(netlist, ref).map(({ value }) => value);
    expectWithin(at('R1')[0], design.amps, 1e-6);
    expectWithin(at('R2')[0], rails[0].volts, 1e-6);
    expectWithin(at('R4')[0], 48.4, 1e-6);
    const [ramp, leastFarads] = at('C7');
    expectWithin(ramp, (390e-9 * 0.9 * 1.21) / 1.25e-6, 1e-6);
    expect(leastFarads).toBeLessThan(390e-9);
    for (const { inverse, value } of derivedValues(netlist, 'U1')) {
      const given = netlist.components.find(({ ref }) => ref === inverse?.ref);
      if (inverse) expectWithin(inverse.solve(value), Number(given!.values.resistance), 1e-9);
    }
  });

  test.each([90, 265])("from cold at %d V it starts in the datasheet's order", (mains) => {
    const result = coldStart(design, mains);
    expect(reported(result.simulation)).toEqual([]);
    expectRegulated(result, design);

    const firstLevels = [
      result.firstAbove('v(VLED)', 15, 0.02),
      ...(rails[1] ? [result.firstAbove('v(VCV2)', 0.2 * rails[1].volts, 0.02)] : []),
      result.firstAbove('v(VCV1)', 0.01, 0.02),
      result.firstAbove('v(U1.REQ)', 1.21, 0.02),
    ];
    expect(firstLevels).toEqual([...firstLevels].sort((a, b) => a - b));
    expect(firstLevels.at(-1)).toBeLessThan(0.02);

    // Half way up, the CV rails are at the same share of their targets as CTRL is of its own.
    const share = result.over('v(U1.CTRL)', 0.17, 0.171).mean / 1.21;
    for (const { net, volts } of rails) {
      expectWithin(result.over(`v(${net})`, 0.17, 0.171).mean, share * volts, 0.03);
    }
    expect(result.over('i(DS1)', 0.335, 0.34).max).toBeLessThan(1e-3);
    expectWithin(result.over('i(DS1)', 0.355, 0.356).mean, design.amps, 0.03);
  });

  test('at 265 V, with VLED at its highest, the drain stays under 90% of its rating', () => {
    const { max } = coldStart(design, 265).over('v(DRAIN,PGND)', 0.34, 0.36);
    expect(max).toBeLessThan(0.9 * 650);
  });

  describe.each(rails)('a step of $load from 0 to full load and back', ({ load, amps }) => {
    test.each([
      [90, 1],
      [90, 0.5],
      [265, 0.2],
    ])('keeps every CV rail within 5 percent, at %d V and a duty of %d', (mains, duty) => {
      const set = [`V2=${duty}@390m`, `${load}=0@391m`, `${load}=${amps}@400m`, `${load}=0@411m`];
      const result = onwards(design, 0.028, { set }, mains);
      expect(reported(result.simulation)).toEqual([]);
      for (const { net, volts } of rails) {
        const { min, max } = result.over(`v(${net})`, SETTLED);
        expectWithin(min, volts, 0.05);
        expectWithin(max, volts, 0.05);
      }
      expectWithin(result.mean('i(DS1)'), duty * design.amps, 0.03);
    });
  });
});

test.each([
  [MONITOR, ['R1=15k', ...[1, 2, 3, 4].map((n) => `DS${n}.count=${n === 3 ? 14 : 13}`)], 0.0666],
  [TELEVISION, ['R1=8.06k', 'DS1.count=11'], (4 * 999) / 8060],
])('supply %# follows a change of R1 and of a count', (design, set, amps) => {
  const result = run(open(design.id), { stop: 0.41, set });
  expect(reported(result.simulation)).toEqual([]);
  expectRegulated(result, { ...design, amps });
});

// At full load every pulse reaches the current limit, so it stores ½ L I².
test.each([
  { design: MONITOR, henries: 350e-6, peakAmps: 1.7 },
  { design: TELEVISION, henries: 270e-6, peakAmps: 2.3 },
])("$design.id shares its pulses as the outputs' powers ask", ({ design, henries, peakAmps }) => {
  const result = coldStart(design, 265);
  // The outputs get 90% of that, the efficiency that the design worksheet assumes.
  const joules = (0.9 * henries * peakAmps ** 2) / 2;
  const outputs = [
    // A string has 13 LEDs of 3.05 V, and its sinks drop about 0.5 V.
    { output: 'LED', volts: 13 * 3.05 + 0.5, amps: design.strings * design.amps },
    ...railsOf(design).map((rail, index) => ({ ...rail, output: `CV${index + 1}` })),
  ];
  for (const { output, volts, amps } of outputs) {
    const rate = result.mean(`pulserate(U1.${output})`);
    expectWithin(rate, (volts * amps) / joules, 0.1);
    expect(rate).toBeLessThan(result.mean(`pulselimit(U1.${output})`));
  }
});

test('the monitor sequences its strings with 10 kΩ on ADIM', () => {
  const result = run(open(MONITOR.id), { stop: 0.39, set: ['R11=10k', 'V2=0.2'] });
  expect(reported(result.simulation)).toEqual([]);
  for (const n of [1, 2, 3, 4]) {
    const start = 0.385 + (n - 1) * 1.25e-3;
    expectWithin(result.mean(`i(DS${n})`), 0.2 * MONITOR.amps, 0.03);
    expectWithin(result.over(`i(DS${n})`, start, start + 1e-3).mean, MONITOR.amps, 0.03);
  }
});

test.each([MONITOR, TELEVISION])('$id holds its CV rails in standby, and wakes', (design) => {
  const result = onwards(design, 0.06, { set: ['V2=0@390m', 'I1=0.05@390m', 'V2=1@430m'] });
  expect(reported(result.simulation)).toEqual(['standby']);
  for (const { net, volts } of railsOf(design)) {
    expectWithin(result.over(`v(${net})`, 0.41, 0.43).mean, volts, 0.03);
  }
  expectRegulated(result, design);
});

// The controller samples its strings once in each dimming period, so those few samples wander.
test('a supply that is dimmed at 120 Hz starts settled', () => {
  const { id, amps } = DESIGNS.find((design) => design.id === 'imx101u-monitor')!;
  const set = ['V2=0.2', 'V2.frequency=120'];
  const project = { ...open(id), measurements: ['lit avg i(DS1)'] };
  const { job } = prepare(project, { stop: 0.1, start: 'settled', set });
  expectWithin(runJob(job!).measurements.lit!, 0.2 * amps, 0.01);
});
