import Papa from 'papaparse';
import { printable } from '../text';
import { bomTable, type Bom, type Table } from '.';

/** Without this mark, Excel reads Ω and µ in the system's code page. */
const UTF8_MARK = '\uFEFF';

/** A text that a spreadsheet would take for a formula gets a leading apostrophe. */
export function writeCsv({ headings, rows }: Table): string {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? printable(cell).trim() : cell)),
  );
  return `${UTF8_MARK}${Papa.unparse([headings, ...cells], { escapeFormulae: true })}\r\n`;
}

export const writeBomCsv = (bom: Bom): string => writeCsv(bomTable(bom));
