// Opens the bill of materials in LibreOffice Calc, and compares what it shows with what was meant.
import { deepStrictEqual } from 'node:assert';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { bomTable, type Bom } from '../../lib/formats/bom';
import { writeCsv } from '../../lib/formats/csv';
import { writeBomXlsx } from '../../lib/formats/bom/xlsx';
import { printable } from '../../lib/formats/text';
import { readScratch, runProgram, scratchFolder, writeScratch } from './programs';

/** Saves the cells as they are shown, in UTF-8, with each sheet in a file of its own. */
const SAVE_AS_SHOWN =
  'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1';
/** Opens a file of commas in UTF-8, and works out its formulas, as the import dialog would. */
const OPEN_CSV = '--infilter=Text - txt - csv (StarCalc):44,34,76,1,,1033,false,false,,,,,true';

/** Opens a file, and gives a function that reads the cells of a sheet. */
function openInCalc(
  file: string,
  content: string | Uint8Array,
  ...options: string[]
): (sheet: string) => string[][] {
  writeScratch(file, content);
  const profile = `-env:UserInstallation=${pathToFileURL(join(scratchFolder, 'profile'))}`;
  const folder = `shown-${file}`;
  const conversion = ['--convert-to', SAVE_AS_SHOWN, '--outdir', folder, file];
  runProgram('soffice', profile, '--headless', ...options, ...conversion);
  const [stem] = file.split('.');
  return (sheet) =>
    Papa.parse<string[]>(readScratch(join(folder, `${stem}-${sheet}.csv`)), {
      delimiter: ',',
      skipEmptyLines: true,
    }).data;
}

function textsOf(bom: Bom): string[][] {
  const { headings, rows } = bomTable(bom);
  return [headings, ...rows].map((row) => row.map((cell) => printable(`${cell}`)));
}

export async function checkWorkbook(name: string, bom: Bom): Promise<string> {
  const cellsOf = openInCalc(`${name}.xlsx`, await writeBomXlsx(bom));
  const expected = textsOf(bom);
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

/**
 * What would be a formula must be shown as text, behind the apostrophe that the manual promises.
 * CSV cannot mark digits as text, so Calc takes a part number such as 007 for the number 7.
 */
const shownFromCsv = (text: string): string =>
  /^\d+$/.test(text) ? String(Number(text)) : text.replace(/^(?=[=+\-@])/, "'");

export function checkCsv(name: string, bom: Bom): string {
  const cellsOf = openInCalc(`${name}.csv`, writeCsv(bomTable(bom)), OPEN_CSV);
  const expected = textsOf(bom).map((row) => row.map((text) => shownFromCsv(text.trim())));
  deepStrictEqual(cellsOf(name), expected);
  return `${expected.flat().length} cells`;
}
