import Papa from 'papaparse';
import { printable } from './text';
import type { Cell, Table } from './table';

/** How a file starts and how its lines end, by what is to read it. */
const DIALECTS = {
  // Without the byte order mark, Excel reads Ω and µ in the system's code page.
  spreadsheet: { start: '\uFEFF', newline: '\r\n' },
  script: { start: '', newline: '\n' },
};

const cleaned = (cell: Cell): Cell => (typeof cell === 'string' ? printable(cell).trim() : cell);

/**
 * A text that a spreadsheet would take for a formula gets a leading apostrophe. So would the text
 * "-1.5", which is why numbers must be given as numbers.
 */
export function writeCsv(
  { headings, rows }: Table,
  reader: keyof typeof DIALECTS = 'spreadsheet',
): string {
  const { start, newline } = DIALECTS[reader];
  const cells = [headings, ...rows].map((row) => row.map(cleaned));
  return `${start}${Papa.unparse(cells, { escapeFormulae: true, newline })}${newline}`;
}
