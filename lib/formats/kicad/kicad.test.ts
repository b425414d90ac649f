import { expect, test } from 'vitest';
import { exportAs } from '../registry';
import { wired } from '../../netlist/testing/wired';
import { designOf } from '../design';
import { AWKWARD_NAMES, spreadOut } from '../testing/projects';
import { nameNets, nameParts } from './names';
import { writeKicadNetlist } from './netlist';
import { writeKicadSchematic } from './schematic';
import { kicadCases } from './testing/cases';
import { all, netsOfDesign, netsOfNetlist, netsOfSchematic } from './testing/reader';
import { one, parse, word } from './testing/reader';

const small = (extra = '') =>
  designOf(
    spreadOut(
      wired(`
        V1 dc-source in GND 12
        D1 diode in out
        R1/R2 divider out tap GND ${extra}
        I1 load out GND`),
    ),
  );

test('pins have their package numbers, and sources and loads are on no board', () => {
  const expected = ['D1.1 R1.1', 'D1.2', 'R1.2 R2.1', 'R2.2'];
  expect(netsOfNetlist(writeKicadNetlist(small()))).toEqual(expected);
  expect(netsOfSchematic(writeKicadSchematic(small()))).toEqual(expected);
});

test('a loop probe is a wire', () => {
  const design = designOf(spreadOut(wired('R1 resistor a b\nLP1 loop-probe b c\nR2 resistor c d')));
  const expected = ['R1.1', 'R1.2 R2.1', 'R2.2'];
  expect(netsOfNetlist(writeKicadNetlist(design))).toEqual(expected);
  expect(netsOfSchematic(writeKicadSchematic(design))).toEqual(expected);
});

test.each(kicadCases(50))('%s has the same nets in both files as here', (_, project) => {
  const design = designOf(project);
  expect(netsOfNetlist(writeKicadNetlist(design))).toEqual(netsOfDesign(design));
  expect(netsOfSchematic(writeKicadSchematic(design))).toEqual(netsOfDesign(design));
});

test('a footprint is tied to its symbol by an id that a change of value keeps', () => {
  const netlist = writeKicadNetlist(small());
  expect(netlist).toMatch(/^\(export \(version "E"\)/);
  const ids = all(one(parse(netlist), 'components'), 'comp').map((comp) => word(comp, 'tstamps'));
  const symbols = all(parse(writeKicadSchematic(small('top=1k'))), 'symbol');
  const onBoard = symbols.filter((symbol) => word(symbol, 'on_board') === 'yes');
  expect(onBoard.map((symbol) => word(symbol, 'uuid'))).toEqual(ids);
  expect(new Set(ids).size).toBe(3);
});

test('names that would collide are kept apart, and plain ones are kept', () => {
  for (const rename of [nameNets(AWKWARD_NAMES), nameParts(AWKWARD_NAMES)]) {
    expect(new Set(AWKWARD_NAMES.map(rename)).size).toBe(AWKWARD_NAMES.length);
  }
  expect(['a\nb', 'a b', 'a"b)'].map(nameNets(['a\nb', 'a b']))).toEqual(['a b_2', 'a b', 'a"b)']);
  expect(['R1', 'R01', '#1'].map(nameParts(['R1', 'R01']))).toEqual(['R1', 'R01_2', '_1']);
});

test('two parts of one reference are refused, but a loose pin is not', async () => {
  const project = wired('R1 resistor a _\nR2 resistor a b');
  expect((await exportAs('kicad-netlist', project)).content).toContain('R2');
  project.parts.R2.refs = ['r1'];
  const { content, diagnostics } = await exportAs('kicad-netlist', project);
  expect([content, diagnostics[0].code]).toEqual([undefined, 'duplicate-reference']);
});

test('a generic part is pointed out, since its pin numbers fit no real one', async () => {
  const { diagnostics } = await exportAs('kicad-sch', wired('U1 buck a b GND'));
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'generic-pins' }));
});
