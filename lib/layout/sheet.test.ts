import { expect, test } from 'vitest';
import { readProject, writeProject } from '../schematic/file';
import { findNets } from '../schematic/nets';
import { Sheet } from './sheet';
import { crossings, flawsOf } from './testing/flaws';

function netsOf(sheet: Sheet) {
  const schematic = readProject(writeProject(sheet.finish({})));
  const nets = findNets(schematic);
  return { schematic, at: (part: string, pin: string) => nets.at({ part, pin }) };
}

test('a wire joins the pins that it passes over and the wires that it ends on', () => {
  const sheet = new Sheet();
  const [r1, , r3] = [0, 100, 200].map((x, i) =>
    sheet.place('resistor', `R${i + 1}`, { x, y: 20 }),
  );
  const r4 = sheet.place('resistor', 'R4', { x: 50, y: -60 });
  sheet.wire(r1('1'), r3('1'));
  sheet.wire(r4('2'), { y: 0 });
  sheet.flag({ x: 150, y: 0 }, 'RAIL');
  sheet.ground(r1('2'));
  const { schematic, at } = netsOf(sheet);
  const rail = [at('r1', '1'), at('r2', '1'), at('r3', '1'), at('r4', '2')];
  expect(rail.map((net) => net?.name)).toEqual(['RAIL', 'RAIL', 'RAIL', 'RAIL']);
  expect(at('r1', '2')?.name).toBe('GND');
  expect(at('r2', '2')?.pins).toHaveLength(1);
  expect(Object.values(schematic.junctions)).toHaveLength(2);
  expect(flawsOf(schematic)).toEqual([]);
});

test('wires that cross stay apart', () => {
  const sheet = new Sheet();
  const [r1, r2, r3, r4] = [
    { x: 0, y: 20 },
    { x: 200, y: 20 },
    { x: 100, y: -60 },
    { x: 100, y: 60 },
  ].map((at, i) => sheet.place('resistor', `R${i + 1}`, at));
  sheet.wire(r1('1'), r2('1'));
  sheet.wire(r3('2'), r4('1'));
  const { schematic, at } = netsOf(sheet);
  expect(at('r1', '1')).toBe(at('r2', '1'));
  expect(at('r1', '1')).not.toBe(at('r3', '2'));
  expect(crossings(schematic)).toBe(1);
});

test('a misspelt part, parameter or pin is refused, and so is a second R1', () => {
  const sheet = new Sheet();
  const at = { x: 0, y: 0 };
  expect(() => sheet.place('resistr', 'R1', at)).toThrow('resistr');
  expect(() => sheet.place('resistor', 'R1', at, { values: { ohms: 1 } })).toThrow('ohms');
  expect(() => sheet.place('resistor', 'R1', at)('A')).toThrow('R1 has no pin "A"');
  expect(() => sheet.place('resistor', 'R1', at)).toThrow('twice');
});

test('the check of neatness finds a wire through a part, text on text and a loose end', () => {
  const sheet = new Sheet();
  sheet.place('resistor', 'R1', { x: 0, y: 0 });
  sheet.place('resistor', 'R2', { x: 10, y: 0 });
  sheet.wire({ x: -40, y: 0 }, { x: 0 });
  expect(flawsOf(sheet.finish({}))).toEqual(
    expect.arrayContaining([
      'the wire -40,0 to 0,0 lies over R1',
      'R1 lies over R2',
      'a wire ends in the air at -40,0',
    ]),
  );
});
