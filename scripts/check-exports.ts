// Opens our exports in the real programs. It needs kicad-cli (KiCad 7 or later) and LibreOffice.
// Usage: npm run check:exports
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { examples } from '../examples';
import { bomOf, bomTable } from '../lib/formats/bom';
import { writeBomXlsx } from '../lib/formats/bom/xlsx';
import { designOf } from '../lib/formats/design';
import { writeKicadSchematic } from '../lib/formats/kicad/schematic';
import { kicadCases } from '../lib/formats/kicad/testing/cases';
import { netsOfDesign, netsOfNetlist } from '../lib/formats/kicad/testing/reader';
import { awkwardProject } from '../lib/formats/testing/projects';
import { printable } from '../lib/formats/text';
import type { Schematic } from '../lib/schematic/document';

const folder = mkdtempSync(join(tmpdir(), 'backlit-'));
const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
const call = (program: string, ...args: string[]): unknown =>
  execFileSync(program, args, { cwd: folder, stdio: 'pipe' });

function checkNets(name: string, project: Schematic): string {
  const design = designOf(project);
  writeFileSync(join(folder, `${name}.kicad_sch`), writeKicadSchematic(design));
  call('kicad-cli', 'sch', 'export', 'netlist', '-o', `${name}.net`, `${name}.kicad_sch`);
  const nets = netsOfDesign(design);
  deepStrictEqual(netsOfNetlist(read(`${name}.net`)), nets);
  return `${nets.length} nets`;
}

async function checkCells(name: string, project: Schematic): Promise<string> {
  const bom = bomOf(designOf(project).netlist);
  writeFileSync(join(folder, `${name}.xlsx`), await writeBomXlsx(bom));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  // UTF-8, with each sheet in a file of its own.
  const filter = 'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1';
  call('soffice', profile, '--headless', '--convert-to', filter, `${name}.xlsx`);
  const cellsOf = (sheet: string): string[][] =>
    Papa.parse<string[]>(read(`${name}-${sheet}.csv`), { skipEmptyLines: true }).data;
  const { headings, rows } = bomTable(bom);
  const expected = [headings, ...rows].map((row) => row.map((cell) => printable(`${cell}`)));
  deepStrictEqual(cellsOf('BOM'), expected);
  for (const { windings } of bom.windingSheets.slice(0, 1)) {
    const shown = cellsOf('Windings').slice(2, 2 + windings.rows.length);
    deepStrictEqual(
      shown,
      windings.rows.map((row) => row.map(String)),
    );
  }
  return `${expected.flat().length} cells`;
}

async function report(title: string, check: () => string | Promise<string>): Promise<void> {
  try {
    console.log(`ok      ${title}: ${await check()}`);
  } catch (error) {
    console.log(`FAILED  ${title}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}

for (const [name, project] of kicadCases(20)) {
  await report(`KiCad, ${name}`, () => checkNets(name, project));
}
for (const { id, open } of examples) {
  await report(`LibreOffice, ${id}`, () => checkCells(id, open()));
}
await report('LibreOffice, awkward names', () => checkCells('awkward', awkwardProject()));
rmSync(folder, { recursive: true });
