import fc from 'fast-check';
import { expect, test } from 'vitest';
import { library } from '../parts/library';
import { valuesOf } from '../parts/kit/values';
import { compile, derivedValues, faultsOfPart, faultsOfPin, isError, printFault } from '.';
import { asBuilt } from './core/as-built';
import { wired } from './testing/wired';

const CIRCUIT = `
  V1 dc-source in GND 12
  R2/R3 divider in tap GND top=30k bottom=10k tolerance=0.1 topPartNumber=ABC
  C1 capacitor tap GND 1n
  DS1 led-string in k 3
  Q1 mosfet tap k GND
  BR1 bridge in tap k GND`;

test('a divider is its two resistors', () => {
  const { components, nets } = compile(wired(CIRCUIT)).netlist;
  expect(components.filter(({ type }) => type === 'resistor')).toMatchObject([
    {
      ref: 'R2',
      nets: { 1: 'in', 2: 'tap' },
      values: { resistance: 30e3, tolerance: 0.1, partNumber: 'ABC' },
    },
    {
      ref: 'R3',
      nets: { 1: 'tap', 2: 'GND' },
      values: { resistance: 10e3, tolerance: 0.1, partNumber: '' },
    },
  ]);
  expect(nets.map(({ name }) => name)).toEqual(['GND', 'in', 'k', 'tap']);
});

test('the netlist is plain data', () => {
  const { netlist } = compile(wired(CIRCUIT));
  expect(JSON.parse(JSON.stringify(netlist))).toEqual(netlist);
});

test('the order of the parts changes nothing', () => {
  // A condition that refers to itself holds a closure, which is new in each circuit.
  expect.addEqualityTesters([
    (a, b) => (typeof a === 'function' && typeof b === 'function' ? `${a}` === `${b}` : undefined),
  ]);
  const reversed = CIRCUIT.split('\n').reverse().join('\n');
  expect(compile(wired(reversed)).circuit).toEqual(compile(wired(CIRCUIT)).circuit);
});

test('a setting leaves the drawing as it was', () => {
  const schematic = wired(CIRCUIT);
  compile(schematic, { set: ['R3=1k', 'C1=1u', 'ambient=85'] });
  expect(schematic).toEqual(wired(CIRCUIT));
});

test('a fault adds one element, and every other keeps its id', () => {
  const ids = (faults: string[]) =>
    compile(wired(CIRCUIT), { faults }).circuit!.elements.map(({ id }) => id);
  for (const fault of ['C1:open@1m', 'R2:short', 'Q1.G:ground', 'tap:ground', 'Q1.G:bridge=D']) {
    expect(ids([fault, fault]).slice(0, -1)).toEqual(ids([]));
  }
  expect(ids(['DS1:short=1'])).toEqual(ids([]));
});

test('every fault that is offered can be applied, and all of them at once', () => {
  const offered = compile(wired(CIRCUIT)).netlist.components.flatMap((component) => [
    ...faultsOfPart(component),
    ...component.pins.flatMap(({ name }) => faultsOfPin(component, name)),
  ]);
  const faults = offered.map(({ fault, amount }) =>
    printFault(amount ? { ...fault, argument: '1' } : fault),
  );
  expect(faults).toEqual(
    expect.arrayContaining(['R3:open', 'DS1:short=1', 'Q1.G:bridge=D', 'DS1.K:ground']),
  );
  const { diagnostics, circuit } = compile(wired(CIRCUIT), { faults });
  expect(diagnostics).toEqual([]);
  expect(new Set(circuit!.elements.map(({ id }) => id)).size).toBe(circuit!.elements.length);
});

test.each([
  ['R9=1k', 'no part "R9"'],
  ['R2.colour=1', 'resistance'],
  ['R2=-1', 'at least 0'],
  ['R2=1,000', 'ambiguous'],
  ['R2=1k@1m', 'during a run'],
  ['DS1.count=2.5', 'whole number'],
  ['ambient=85@1m', 'during a run'],
  ['ambient=-300', 'at least'],
  ['__proto__.x=1', 'no part'],
  ['R2.__proto__=1', 'no parameter'],
])('refuses --set %s', (text, reason) => {
  const { diagnostics, circuit } = compile(wired(CIRCUIT), { set: [text] });
  expect(diagnostics).toMatchObject([
    { code: 'bad-argument', message: expect.stringContaining(reason) },
  ]);
  expect(circuit).toBeUndefined();
});

test.each([
  ['R9:open', 'no part "R9"'],
  ['Q1.X:open', 'G, D and S'],
  ['nowhere:ground', 'tap'],
  ['R2:melt', 'open and short'],
  ['R2:short=2', 'open and short'],
  ['DS1:short=4', '1 to 3'],
  ['DS1:short=', '1 to 3'],
  ['BR1:short', 'bridge=PIN'],
  ['tap:open', 'open one of its pins'],
  ['Q1.G:bridge=X', '"X"'],
])('refuses --fault %s', (text, reason) => {
  expect(compile(wired(CIRCUIT), { faults: [text] }).diagnostics).toMatchObject([
    { code: 'bad-argument', message: expect.stringContaining(reason) },
  ]);
});

test('a saved fault or step on a deleted part is left out, with a warning', () => {
  const { diagnostics, circuit } = compile(
    wired(CIRCUIT, { faults: ['R9:open'], steps: ['I9=1@1m'] }),
  );
  expect(diagnostics).toMatchObject([
    { code: 'bad-step', severity: 'warning' },
    { code: 'bad-fault', severity: 'warning' },
  ]);
  expect(circuit).toBeDefined();
});

test.each([
  ['v(nowhere)', 'tap'],
  ['v(R2)', 'R2.2'],
  ['v(in,tap,k)', 'one or two'],
  ['i(R9)', 'R9'],
  ['i(BR1)', 'Name a pin'],
  ['i(Q1.X)', 'G, D and S'],
  ['p(Q1.D)', 'no part'],
  ['tj(R2)', 'no junction temperature'],
  ['ic(Q1)', 'not a signal'],
])('says why there is no signal %s', (text, reason) => {
  expect(compile(wired(CIRCUIT)).signal(text).message).toContain(reason);
});

test('no drawing makes the compiler throw, and one with no error has a circuit', () => {
  const net = fc.constantFrom('GND', 'PGND', 'a', 'b', 'c', '_');
  const part = fc.record({
    definition: fc.constantFrom(...library.filter(({ prefix }) => prefix !== '')),
    nets: fc.array(net, { minLength: 8, maxLength: 8 }),
    param: fc.nat(),
    value: fc.constantFrom(0, -1, 1e-30, 0.5, 3, 1e30, NaN, 'text'),
  });
  const check = fc.property(fc.array(part, { minLength: 1, maxLength: 5 }), (parts) => {
    const lines = parts.map(({ definition, nets }, n) => {
      const { pins } = definition.symbol(valuesOf(definition));
      return `X${n}/Y${n} ${definition.id} ${pins.map((_, pin) => nets[pin % 8]).join(' ')}`;
    });
    const schematic = wired(lines.join('\n'), { faults: ['X0:open@1m', 'X1:short', 'a:ground'] });
    const names = Object.keys(parts[0].definition.params);
    schematic.parts.X0.values[names[parts[0].param % names.length]] = parts[0].value;
    const { netlist, circuit, diagnostics } = compile(schematic);
    derivedValues(netlist);
    expect(circuit === undefined).toBe(diagnostics.some(isError));
  });
  fc.assert(check, { seed: 1, numRuns: 500 });
});

test('as built, a loop probe is a wire, and its net keeps the name of the ground', () => {
  const lines = 'V1 dc-source in GND 1 \n R1 resistor in a 1k \n LP1 loop-probe a GND';
  const { components, nets } = asBuilt(compile(wired(lines)).netlist);
  expect(components.map(({ ref }) => ref).sort()).toEqual(['R1', 'V1']);
  expect(components.find(({ ref }) => ref === 'R1')!.nets).toEqual({ 1: 'in', 2: 'GND' });
  expect(nets.map(({ name }) => name)).toEqual(['GND', 'in']);
});
