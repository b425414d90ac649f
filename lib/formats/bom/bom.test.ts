import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { bomOf, bomTable } from '.';
import { wired } from '../../netlist/testing/wired';
import { designOf } from '../design';
import { awkwardProject } from '../testing/projects';
import { writeCsv } from '../csv';
import { writeBomXlsx } from './xlsx';

const bomFor = (lines: string, set?: string[]) => bomOf(designOf(wired(lines), { set }).netlist);
const groups = (...args: Parameters<typeof bomFor>) =>
  bomFor(...args).lines.map(({ refs }) => refs.join(' '));

test('a divider is two resistors, references are in natural order, and sources stay out', () => {
  const bom = bomFor(`
    V1 dc-source a GND
    I1 load a GND
    R10 resistor a GND 10k
    R3/R2 divider a b GND top=1M bottom=10k topPartNumber=X-1`);
  const footprint = 'Resistor_SMD:R_0805_2012Metric';
  expect(bomTable(bom).rows).toEqual([
    ['R2, R10', 2, '10 kΩ', 'Resistor', '1 %', '125 mW', footprint, '', '', '', ''],
    ['R3', 1, '1 MΩ', 'Resistor', '1 %', '125 mW', footprint, '', 'X-1', '', ''],
  ]);
});

test.each([
  ...['100.01n', 'ratedVoltage=50', 'tolerance=5', 'footprint=X:Y', 'manufacturer=A'],
  ...['partNumber=B', 'doNotFit=yes', 'polarised=yes'],
])('a part with %s has a line of its own', (difference) => {
  const lines = `C1 capacitor a b\nC2 capacitor a b ${difference}\nC3 capacitor a b esr=1m`;
  expect(groups(lines)).toEqual(['C1 C3', 'C2']);
});

test('a value set for the export counts', () => {
  expect(groups('R1 resistor a b 1k\nR2 resistor a b 2k', ['R2=1k'])).toEqual(['R1 R2']);
});

const TRANSFORMER = 'T1 transformer p q s GND 1m turns1=50 turns2=10';

test('the winding sheet has turns, dots, pins and inductances', () => {
  const [{ windings, core }] = bomFor(TRANSFORMER).windingSheets;
  expect(windings.rows).toEqual([
    [1, 50, 2, 'q', 1, 'p', '1 mH', ''],
    [2, 10, 3, 's', 4, 'GND', '40 µH', ''],
  ]);
  expect(core.rows).toContainEqual(['Inductance factor of the gapped core', '400 nH/turn²']);
});

test('in CSV no cell starts a formula, and each part keeps one row', () => {
  const bom = bomOf(designOf(awkwardProject()).netlist);
  const rows = Papa.parse<string[]>(writeCsv(bomTable(bom)), { skipEmptyLines: true }).data.slice(
    1,
  );
  expect(rows.length).toBe(bom.lines.length);
  expect(rows.flat().filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
  expect(rows.map(([refs]) => refs)).toEqual(
    expect.arrayContaining(["'=1+1", 'a"b)', 'a;b,c', '電源', 'two lines']),
  );
});

test('in XLSX text is a string and a quantity a number', async () => {
  const files = unzipSync(await writeBomXlsx(bomFor(TRANSFORMER)));
  const [workbook, sheet, strings] = ['workbook', 'worksheets/sheet1', 'sharedStrings'].map(
    (name) => strFromU8(files[`xl/${name}.xml`]),
  );
  expect(workbook).toMatch(/name="BOM".*name="Windings"/s);
  expect(sheet).toMatch(/<c r="B2"(?![^>]*t="s")[^>]*><v>1<\/v>/);
  expect(strings).toContain('>T1<');
  const awkward = unzipSync(await writeBomXlsx(bomOf(designOf(awkwardProject()).netlist)));
  expect(strFromU8(awkward['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
  expect(strFromU8(awkward['xl/sharedStrings.xml'])).toContain('>=1+1<');
  expect(strFromU8(awkward['xl/sharedStrings.xml'])).toContain('>__proto__<');
  expect(strFromU8(awkward['xl/sharedStrings.xml'])).toContain('&lt;b&gt;x&lt;/b&gt;');
});
