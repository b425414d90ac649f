import { produce } from 'immer';
import { expect, test } from 'vitest';
import { unitOf } from '@/lib/analysis/signal-units';
import { compile } from '@/lib/netlist';
import { wired } from '@/lib/netlist/testing/wired';
import { addProbe, colourOf, moveProbe, panesOf, removeProbe, voltageOf } from './probes';

const start = { probes: ['v(A)', 'i(R1)', 'V(B)', 'v(DRAIN)'] };

test('probes stack by unit', () => {
  expect(panesOf(start)).toEqual([['v(A)', 'V(B)', 'v(DRAIN)'], ['i(R1)']]);
  expect(['tj(U1)', 'v(A, B)', 'v(A)*i(R1)'].map(unitOf)).toEqual(['°C', 'V', '']);
});

test('a probe can have a pane of its own, be joined there, and go back', () => {
  const own = produce(start, moveProbe('v(DRAIN)'));
  const joined = produce(own, moveProbe('V(B)', 'v(DRAIN)'));
  expect(panesOf(joined)).toEqual([['v(A)'], ['i(R1)'], ['V(B)', 'v(DRAIN)']]);
  expect(produce(own, moveProbe('v(DRAIN)', 'v(A)'))).toEqual(start);
  expect(produce(own, removeProbe('v(drain)'))).toEqual({ probes: ['v(A)', 'i(R1)', 'V(B)'] });
});

test('no two traces in a pane share a colour, however many there are', () => {
  const probes = Array.from({ length: 30 }, (_, i) => (i % 8 === 0 ? `i(R${i})` : `v(N${i})`));
  const panes = panesOf({ probes, panes: [['v(N1)', 'v(N12)', 'v(N20)']] });
  expect(panes.flat().toSorted()).toEqual(probes.toSorted());
  for (const pane of panes)
    expect(new Set(pane.map((probe) => colourOf(probe, probes))).size).toBe(pane.length);
});

test('a signal is probed once, however it is spelt', () => {
  expect(produce(start, addProbe('v( b )'))).toBe(start);
});

test.each(['+5V', '5,0V', 'a)b', 'Net-(R2-Pad2)', '__proto__', 'a"b'])(
  'the net %s can be probed',
  (net) => {
    const { signal } = compile(wired(`V1 dc-source ${net} GND 5\nR1 resistor ${net} GND 1k`));
    expect(signal(voltageOf(net, 'GND')).value).toMatchObject({ op: 'voltage', plus: net });
    expect(unitOf(voltageOf(net))).toBe('V');
  },
);
