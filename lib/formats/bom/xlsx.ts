import writeExcelFile, { type Row } from 'write-excel-file/universal';
import { printable } from '../text';
import { bomTable, type Bom, type Table, type WindingSheet } from '.';

const WIDEST_COLUMN = 56;
const MOST_CHARACTERS_IN_A_CELL = 32767;

/** The library keeps texts as keys of a plain object, so `__proto__` needs a suffix that it then drops. */
const DROPPED = '\u0001';

/** A workbook escapes a character as `_x0041_`, so a text that looks like that has its `_` escaped. */
const cellText = (text: string): string =>
  printable(text)
    .slice(0, MOST_CHARACTERS_IN_A_CELL)
    .replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_') + (text in Object.prototype ? DROPPED : '');

const rowsOf = ({ headings, rows }: Table): Row[] => [
  headings.map((value) => ({ value, fontWeight: 'bold', backgroundColor: '#e9ecf1' })),
  ...rows.map((row): Row =>
    row.map((cell) => {
      const style = { wrap: true, align: 'left', alignVertical: 'top' } as const;
      if (typeof cell === 'number') return { ...style, value: cell, type: Number };
      // With the format "@" it stays text even after a user has edited the cell.
      return cell === '' ? null : { ...style, value: cellText(cell), type: String, format: '@' };
    }),
  ),
];

function columnsOf(tables: readonly Table[]): { width: number }[] {
  const widths: number[] = [];
  for (const row of tables.flatMap(({ headings, rows }) => [headings, ...rows])) {
    row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, `${cell}`.length)));
  }
  return widths.map((width) => ({ width: Math.min(width + 3, WIDEST_COLUMN) }));
}

const windingRows = ({ ref, core, windings }: WindingSheet): Row[] => [
  [{ value: cellText(ref), type: String, format: '@', fontWeight: 'bold', fontSize: 14 }],
  ...rowsOf(windings),
  [],
  ...rowsOf(core),
  [],
];

const sheetOf = (sheet: string, table: Table) => ({
  sheet,
  data: rowsOf(table),
  columns: columnsOf([table]),
  stickyRowsCount: 1,
});

const bytesOf = async (file: { toBlob(): Promise<Blob> }): Promise<Uint8Array> =>
  new Uint8Array(await (await file.toBlob()).arrayBuffer());

/** A workbook of one sheet. */
export const writeXlsx = (sheet: string, table: Table): Promise<Uint8Array> =>
  bytesOf(writeExcelFile([sheetOf(sheet, table)]));

/** The sheet "BOM", and "Windings" if there is a transformer. */
export async function writeBomXlsx(bom: Bom): Promise<Uint8Array> {
  const windings = {
    sheet: 'Windings',
    data: bom.windingSheets.flatMap(windingRows),
    columns: columnsOf(bom.windingSheets.flatMap((sheet) => [sheet.windings, sheet.core])),
  };
  const sheets = [sheetOf('BOM', bomTable(bom)), ...(windings.data.length > 0 ? [windings] : [])];
  return bytesOf(writeExcelFile(sheets));
}
