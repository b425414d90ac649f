import { describe, expect, test } from 'vitest';
import {
  choose,
  clock,
  constant,
  current,
  during,
  GROUND,
  multiply,
  not,
  scale,
  voltage,
} from '..';
import { simulate, Simulation, type Circuit, type Element, type RunOptions } from '..';
import { C, R, S, V } from '../testing/elements';
import { expectNear } from '../testing/runs';

const VOLTS = 10;
const STOP = 4e-3;
const OUTPUT = 'rc6';

/** A square wave into six RC sections with no load, so that each has the mean of the square wave. */
function chopper(part: string, duty: number, period: number, ground = GROUND): Element[] {
  const node = (k: number) => `${part}.rc${k}`;
  const value = choose(clock(period, duty * period), VOLTS, 0);
  return [
    { kind: 'voltage', id: `${part}#v`, part, plus: node(0), minus: ground, value },
    ...[1, 2, 3, 4, 5, 6].flatMap((k): Element[] => [
      { kind: 'resistor', id: `${part}#r${k}`, part, plus: node(k - 1), minus: node(k), ohms: 10 },
      { kind: 'capacitor', id: `${part}#c${k}`, part, plus: node(k), minus: ground, farads: 1e-6 },
    ]),
  ];
}

/** C stands on the output of B, and touches it at that one node. */
const stacked: Circuit = {
  elements: [
    ...chopper('A', 0.3, 10e-6),
    ...chopper('B', 0.5, 8e-6),
    ...chopper('C', 0.2, 12.5e-6, `B.${OUTPUT}`),
  ],
};
const [a, b, c] = ['A', 'B', 'C'].map((part) => voltage(`${part}.${OUTPUT}`));
const late = { kind: 'avg', from: 3e-3 } as const;
const blocksOf = (run: Simulation) => Number(/(\d+) blocks/.exec(run.audit().reason)?.[1] ?? 1);

describe.each<Partial<RunOptions>>([{}, { mode: 'fast' }, { engine: 'newton' }])(
  '%o',
  (options) => {
    test('signals within and across blocks are right in a run and in its replays', () => {
      const signals = [a, b, c, multiply(a, b)];
      const expected = [3, 5, 7, 15].map((value) => expect.closeTo(value, 2));
      const measurements = signals.map((signal, k) => ({ name: `m${k}`, signal, ...late }));
      const run = simulate(stacked, {
        ...options,
        stop: STOP,
        measurements,
        probes: signals,
        buckets: 4,
      });
      expect(blocksOf(run)).toBe(3);
      expect(Object.values(run.measurements())).toEqual(expected);
      expect(run.envelope().traces.map(({ mean }) => mean[3])).toEqual(expected);
      expect(run.replay(3.5e-3, STOP, signals, 1).traces.map(({ mean }) => mean[0])).toEqual(
        expected,
      );
      expect(run.valuesAt(3.7e-3, signals)).toEqual(expected);
      // A's source is high for 3 µs of every 10, and B's for 4 of every 8. Both are for 6 of every 40.
      const both = multiply(voltage('A.rc0'), voltage('B.rc0'));
      const { overlap } = run.measure([{ name: 'overlap', signal: both, ...late }]);
      expect(overlap).toBeCloseTo((100 * 6) / 40, 4);
      expect(run.audit().energyError).toBeLessThan(1e-3);
    });
  },
);

test('the switching log has the edges of every block, in order', () => {
  const log = simulate(stacked, { stop: STOP }).switchingLog(1.0001e-3, 2.0001e-3);
  const edges = log.flatMap((entry) => (entry.type === 'switch' ? entry : []));
  const counts = ['A', 'B', 'C'].map((name) => edges.filter(({ part }) => part === name).length);
  expect(counts).toEqual([200, 250, 160]);
  expect(edges.every(({ time }, k) => k === 0 || time >= edges[k - 1].time)).toBe(true);
});

test('a settled start holds for every block', () => {
  const run = simulate(stacked, { stop: 1e-4, settled: true });
  expect(run.valuesAt(0, [a, b, c])).toEqual([3, 5, 7].map((value) => expect.closeTo(value, 2)));
});

test('a short that joins two blocks makes them one, in a run that goes on from the sound one', () => {
  const [plus, minus] = [`A.${OUTPUT}`, `B.${OUTPUT}`];
  const value = choose(during(2e-3), scale(voltage(plus, minus), 1e3), 0);
  const short: Element = { kind: 'current', id: 'short', part: 'short', plus, minus, value };
  const run = new Simulation(
    { elements: [...stacked.elements, short] },
    { stop: STOP },
    { from: simulate(stacked, { stop: STOP }), at: 2e-3 },
  );
  run.advance(STOP);
  expect(blocksOf(run)).toBe(2);
  expect(run.valuesAt(STOP, [a, b, c])).toEqual([4, 4, 6].map((each) => expect.closeTo(each, 2)));
});

test.each([
  ['reads', a, 8, 2],
  ['does not read', constant(3), 8, 3],
])('a block whose source %s another', (_, value, volts, blocks) => {
  const lift: Element = {
    kind: 'voltage',
    id: 'lift',
    part: 'B',
    plus: 'up',
    minus: GROUND,
    value,
  };
  const elements = [
    ...chopper('A', 0.3, 10e-6),
    ...chopper('B', 0.5, 8e-6, 'up'),
    ...chopper('C', 0.2, 12.5e-6),
    lift,
  ];
  const run = simulate({ elements }, { stop: STOP });
  expect(blocksOf(run)).toBe(blocks);
  expect(run.valuesAt(STOP, [b])[0]).toBeCloseTo(volts, 2);
});

/** A half bridge from `top` to `bottom`, into six RC sections and a load of 60 Ω. */
function stage(name: string, duty: number, top: string, bottom: string): Element[] {
  const [high, node] = [clock(1e-5, duty * 1e-5), (k: number) => `${name}.rc${k}`];
  return [
    S(`${name}high`, top, node(0), high, { on: 1e-3, off: 1e9 }),
    S(`${name}low`, node(0), bottom, not(high), { on: 1e-3, off: 1e9 }),
    ...[1, 2, 3, 4, 5, 6].flatMap((k) => [
      R(`${name}r${k}`, node(k - 1), node(k), 10),
      C(`${name}c${k}`, node(k), bottom, 1e-6),
    ]),
    R(`${name}load`, node(6), bottom, 60),
  ];
}

/** The mean current of a stage's supply: the square wave's power, harmonic by harmonic, over its volts. */
function ampsOf(volts: number, duty: number): number {
  let amps = (volts * duty ** 2) / 120;
  for (let n = 1; n < 20_000; n++) {
    let [resistance, reactance] = [60, 0];
    for (let section = 0; section < 6; section++) {
      const size = resistance ** 2 + reactance ** 2;
      const [g, b] = [resistance / size, -reactance / size + 2 * Math.PI * n * 1e5 * 1e-6];
      [resistance, reactance] = [10 + g / (g ** 2 + b ** 2), -b / (g ** 2 + b ** 2)];
    }
    const meanSquare = 2 * (Math.sin(n * Math.PI * duty) / (n * Math.PI)) ** 2;
    amps += (volts * meanSquare * resistance) / (resistance ** 2 + reactance ** 2);
  }
  return amps;
}

describe.each<Partial<RunOptions>>([{}, { mode: 'fast' }, { engine: 'newton' }])(
  'stages on ideal sources, %o',
  (options) => {
    const stages = [
      ...stage('A', 0.3, 'bus', GROUND),
      ...stage('B', 0.5, 'bus', 'low'),
      ...stage('C', 0.2, GROUND, 'low'),
      R('bleeder', 'bus', GROUND, 100),
    ];
    const signals = [
      a,
      b,
      c,
      current('V1'),
      current('V2'),
      multiply(voltage('bus'), current('V1')),
    ];
    const measured = (elements: Element[]) => {
      const measurements = signals.map((signal, k) => ({ name: `m${k}`, signal, ...late }));
      return simulate({ elements }, { ...options, stop: STOP, measurements });
    };

    test('are solved alone, and their currents add up in the sources', () => {
      const run = measured([...stages, V('V1', 'bus', GROUND, 10), V('V2', GROUND, 'low', 4)]);
      const [ofA, ofB, ofC] = [ampsOf(10, 0.3), ampsOf(14, 0.5), ampsOf(4, 0.2)];
      const fromV1 = ofA + ofB + 0.1;
      expect(blocksOf(run)).toBe(3);
      expectNear(
        Object.values(run.measurements()),
        [1.5, -0.5, -3.6, -fromV1, -ofB - ofC, -10 * fromV1],
        3e-3,
      );
      expect(run.audit().energyError).toBeLessThan(1e-3);
    });
  },
);

test.each([
  ['has a resistance', [V('V1', 'in', GROUND, 10), R('R1', 'in', 'bus', 1)]],
  ['has its current sensed', [V('V1', 'bus', GROUND, 10), V('H1', 'h', GROUND, current('V1'))]],
])('stages on a source that %s are one block', (_, source) => {
  const elements = [
    ...stage('A', 0.3, 'bus', GROUND),
    ...stage('B', 0.5, 'bus', GROUND),
    ...source,
  ];
  expect(blocksOf(simulate({ elements }, { stop: 1e-5 }))).toBe(1);
});
