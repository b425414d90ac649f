import { produce } from 'immer';
import { expect, test } from 'vitest';
import { examples } from '../../examples';
import { compile } from '../netlist';
import { wired } from '../netlist/testing/wired';
import type { Schematic } from '../schematic/document';
import { analysisKey, circuitKey } from './circuit-key';

type Edit = (draft: Schematic) => void;

const project = wired(`V1 dc-source in GND 10
  R1 resistor in out 1k
  Q1 mosfet out in GND
  X1 spice-model out GND`);

/** Whether the run and the analyses of a project still hold after an edit. */
function holdAfter(edit: Edit, before = project): [run: boolean, analyses: boolean] {
  const after = produce(before, (draft) => void edit(draft));
  const [a, b] = [compile(before), compile(after)];
  expect(a.circuit && b.circuit).toBeDefined();
  return [circuitKey(a) === circuitKey(b), analysisKey(before, a) === analysisKey(after, b)];
}

test.each<[string, Edit]>([
  ['a move', ({ parts }) => (parts.R1.x = 100)],
  ['a manufacturer', ({ parts }) => (parts.R1.values.manufacturer = 'Acme')],
  ['a part number', ({ parts }) => (parts.Q1.values.partNumber = 'Q100')],
  ['a probe', ({ probes }) => probes.push('v(out)')],
])('%s leaves the circuit the same', (_, edit) => {
  expect(holdAfter(edit)).toEqual([true, true]);
});

test.each<[string, Edit]>([
  ['a value', ({ parts }) => (parts.R1.values.resistance = 2e3)],
  ['a rating', ({ parts }) => (parts.R1.values.ratedPower = 3)],
  ['a tolerance', ({ parts }) => (parts.R1.values.tolerance = 20)],
  ['a part that is not fitted', ({ parts }) => (parts.Q1.values.doNotFit = 'yes')],
  ['the text of a model', ({ parts }) => (parts.X1.values.text = '.model D D(IS=1n)')],
  ['a fault', ({ faults }) => faults.push('R1:open@1m')],
])('%s makes it another', (_, edit) => {
  expect(holdAfter(edit)).toEqual([false, false]);
});

test.each<[string, Edit]>([
  ['the pads', ({ parts }) => (parts.Q1.values.pinNumbers = 'G=3 D=1 S=2')],
  ['the range of a figure', ({ parts }) => (parts.R1.ranges = { resistance: { min: 900 } })],
])('%s matter to the analyses alone', (_, edit) => {
  expect(holdAfter(edit)).toEqual([true, false]);
});

test.each(examples)('$title, whose signals form loops, equals a copy of itself', ({ open }) => {
  expect(circuitKey(compile(structuredClone(open())))).toBe(circuitKey(compile(open())));
});
