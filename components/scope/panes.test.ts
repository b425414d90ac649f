import { produce } from 'immer';
import { expect, test } from 'vitest';
import { addProbe, moveProbe, panesOf, removeProbe, unitOf } from './panes';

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

test('a signal is probed once, however it is spelt', () => {
  expect(produce(start, addProbe('v( b )'))).toBe(start);
});
