import { describe, expect, test } from 'vitest';
import { wired } from '../netlist/testing/wired';
import { expectNear } from '../parts/testing/near';
import { unwrap } from '../units/result';
import { prepare, runProject, type RunRequest } from '.';

/** 12 V across 2 kΩ over 1 kΩ. */
const DIVIDER = 'V1 dc-source in GND 12 \n R2/R3 divider in tap GND top=2k bottom=1k \n';

/** Runs for 10 ms, and gives each signal's value at a time in milliseconds. */
function probe(lines: string, request: RunRequest = {}) {
  const { results, compiled, diagnostics } = runProject(wired(lines), request);
  if (!results) throw new Error(diagnostics[0].message);
  return (text: string, ms = 9) => {
    const signal = unwrap(compiled.signal(text));
    return results.simulation.valuesAt(ms / 1000, [signal])[0];
  };
}

describe('signals', () => {
  test.each([
    ['v(tap)', 4],
    ['V( TAP )', 4],
    ['v(in,tap)', 8],
    ['v(tap,0)', 4],
    ['v(R3.1)', 4],
    ['i(r2)', 4e-3],
    ['i(R2.2)', -4e-3],
    ['i(V1)', -4e-3],
    ['i(V1.-)', 4e-3],
    ['p(R2)', 32e-3],
    ['p(V1)', -48e-3],
    ['v(tap)*i(R3)', 16e-3],
  ])('%s is %d', (text, value) => expectNear(probe(DIVIDER)(text), value));

  test('two pins on one net keep their own currents', () => {
    const at = probe(
      'V1 dc-source in GND 10 \n Q1 mosfet in in s 1 gateCapacitance=0 \n R1 resistor s GND 1',
    );
    // With its gate on its drain, the channel drops its 2.5 V threshold and its 1 Ω.
    const amps = (10 - 2.5) / (1 + 1);
    expectNear(at('i(Q1)'), amps);
    expectNear(at('p(Q1)'), amps * (2.5 + amps));
    expect(Math.abs(at('i(Q1.G)'))).toBeLessThan(1e-6);
  });

  test('names that look like code or like inner nodes are only names', () => {
    const at = probe(
      'V1 dc-source __proto__ GND 12 resistance=1 \n constructor resistor __proto__ V1#r 2 \n R2 resistor V1#r GND 3',
    );
    expectNear(at('v(V1#r)'), 6);
    expectNear(at('i(constructor)'), 2);
  });

  test('an isolated side is measured from its own ground', () => {
    const at = probe(
      'V1 dc-source bulk PGND 10 \n T1 transformer out GND bulk PGND turns1=1 turns2=2 dot1=top inductance=1 leakage2=0 \n R1 resistor out GND 1k',
    );
    expectNear(at('v(bulk)'), 10);
    expectNear(at('v(out)'), 5);
  });
});

describe('--set', () => {
  test.each([
    [['r3=2k'], 6],
    [['R2.resistance=1M'], 12 / 1001],
    [['V1=3V3', 'V1.Resistance=300'], 1],
    [['R2=1k', 'R2=5k'], 2],
    [['R3.doNotFit=YES'], 12],
  ])('%j', (set, volts) => expectNear(probe(DIVIDER, { set })('v(tap)'), volts));

  test('the ambient reaches the LEDs', () => {
    const at = probe('V1 dc-source in GND 1M \n R1 resistor in a 12.5M \n DS1 led-string a GND', {
      set: ['ambient=85', 'DS1.count=10'],
    });
    expectNear(at('v(a)'), 10 * (3.05 - 0.12));
  });

  test('a source steps at its times', () => {
    const at = probe(DIVIDER, { set: ['V1=3@6m', 'V1=6@2m'] });
    [4, 2, 1].forEach((volts, n) => expectNear(at('v(tap)', 1 + 4 * n), volts));
  });
});

describe('--fault', () => {
  const SHORTED = (12 * 0.01) / 2000;

  test.each([
    ['R3:open', 12],
    ['R3.2:open', 12],
    ['R2:open', 12e3 / 1e9],
    ['R2:short', 12],
    ['R3:short', SHORTED],
    ['tap:ground', SHORTED],
    ['R2.2:ground', SHORTED],
    ['R2.1:bridge=2', 12],
    ['tap:bridge=in', 12],
  ])('%s lasts for its span, and leaves no trace outside it', (fault, volts) => {
    const at = probe(DIVIDER, { faults: [`${fault}@2m..6m`] });
    expectNear(at('v(tap)', 4), volts);
    // An idle 10 mΩ or 1 GΩ would show at 1e-6; the solver's least conductance, 1 pS, shows at 1e-9.
    for (const ms of [1, 7]) expectNear(at('v(tap)', ms), 4, 1e-8);
  });

  test('with no time it is there from the start, and it may come twice', () => {
    expectNear(probe(DIVIDER, { faults: ['R3:open'] })('v(tap)', 0), 12);
    const at = probe(DIVIDER, { faults: ['R3:open@1m..2m', 'R3:open@5m'] });
    expect([1.5, 3, 6].map((ms) => Math.round(at('v(tap)', ms)))).toEqual([12, 4, 12]);
  });

  test('a lifted pin has a voltage apart from its net', () => {
    const at = probe(DIVIDER, { faults: ['R3.1:open'] });
    expect(at('v(R3.1)')).toBeLessThan(1e-3);
    expectNear(at('v(tap)'), 12);
  });

  test('an opened capacitor keeps its charge', () => {
    const at = probe(`${DIVIDER} C1 capacitor tap GND 100n`, {
      faults: ['C1:open@2m..6m'],
      set: ['V1=0@3m'],
    });
    expectNear(at('v(tap)', 6.05), 4 * Math.exp(-50e-6 / ((2000 / 3) * 100e-9)), 2e-3);
  });

  test.each(['DS1:short', 'DS1:short=13'])(
    'with %s the string is dark, and its wire carries the current',
    (fault) => {
      const at = probe('V1 dc-source in GND 48 \n R1 resistor in a 100 \n DS1 led-string a GND', {
        faults: [fault],
      });
      expect(at('i(DS1)')).toBeLessThan(1e-9);
      expectNear(at('i(DS1.A)'), 0.48);
    },
  );

  test('three shorted LEDs', () => {
    const at = probe('V1 dc-source in GND 38.5 \n R1 resistor in a 100 \n DS1 led-string a GND', {
      faults: ['DS1:short=3@1m'],
    });
    expectNear(at('i(DS1)'), (38.5 - 10 * 3.05) / 100);
  });

  test('a net on the mains side shorts to the primary ground', () => {
    const lines = `${DIVIDER} V2 dc-source bulk PGND 100 \n R4 resistor bulk drain 100 \n R5 resistor drain PGND 1M \n CY1 capacitor PGND GND 1n`;
    expectNear(probe(lines, { faults: ['drain:ground@1m'] })('i(R4)'), 1);
  });
});

describe('measurements', () => {
  const RC = 'V1 dc-source in GND 10 \n R1 resistor in out 1k \n C1 capacitor out GND 1u';

  test("those asked for join the project's own, and replace one of the same name", () => {
    const schematic = wired(RC, { measurements: ['Half when v(out)=5 rise=1', 'q max v(out)'] });
    const { measurements } = runProject(schematic, {
      measurements: ['q integ i(C1) to=2m'],
    }).results!;
    expect(Object.keys(measurements)).toEqual(['half', 'q']);
    expectNear(measurements.half, 1e-3 * Math.LN2);
    expectNear(measurements.q, 1e-6 * 10 * (1 - Math.exp(-2)));
  });

  test('one that cannot be taken is null, with a warning that says why', () => {
    const { results, diagnostics } = runProject(wired(RC), {
      measurements: ['a when v(out)=11', 'b find v(out) at=1'],
    });
    expect(results!.measurements).toEqual({ a: null, b: null });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('crossing'),
      expect.stringContaining('ends at 10 ms'),
    ]);
  });

  test('a saved probe that no longer fits is left out; one that is asked for is refused', () => {
    const saved = prepare(wired(RC, { probes: ['v(gone)', 'v(out)'] }));
    expect(saved).toMatchObject({
      job: { probes: ['v(out)'] },
      diagnostics: [{ code: 'bad-probe' }],
    });
    const asked = prepare(wired(RC), { measurements: ['x avg v(gone)'] });
    expect([asked.job, asked.diagnostics[0].code]).toEqual([undefined, 'bad-argument']);
  });

  test('a fault after the end is pointed out', () => {
    expect(prepare(wired(RC), { faults: ['R1:open@1'] }).diagnostics).toMatchObject([
      { code: 'after-the-end' },
    ]);
  });
});

test.each([
  ['a capacitor with a loose end', 'C1 capacitor tap _'],
  ['an inductor with a loose end', 'L1 inductor tap _'],
  ['a shorted capacitor', 'C1 capacitor tap tap'],
  ['a shorted inductor', 'L1 inductor tap tap'],
  ['a switch with a loose gate', 'Q1 mosfet _ tap GND'],
  ['a string and a load with loose ends', 'DS1 led-string tap _ \n I1 load tap _'],
  ['a transformer with one wire', 'T1 transformer tap _ _ _'],
])('%s disturbs nothing', (_, lines) => expectNear(probe(DIVIDER + lines)('v(tap)'), 4));

test('an open rail capacitor leaves 1 nF, and has its charge again once it is mended', () => {
  const lines = 'V1 dc-source in GND 10 \n R1 resistor in out 1M \n C1 capacitor out GND 100u';
  const at = probe(lines, { faults: ['C1:open@1m..5m'] });
  expectNear(at('v(out)', 2), 10 * (1 - Math.exp(-1)));
  expectNear(at('v(out)', 9), (10e-6 * 5e-3 + 1e-8 * (1 - Math.exp(-4))) / 100e-6);
});
