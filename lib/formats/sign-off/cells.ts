import { formatValue } from '../../units';
import type { Cell, Table } from '../table';

/** Formats a table's numbers for a reader. A spreadsheet gets the plain numbers instead. */
export const spelt = ({ headings, rows }: Table): Table => ({
  headings,
  rows: rows.map((row) =>
    row.map((cell): Cell => (typeof cell === 'number' ? formatValue(cell, '', 5) : cell)),
  ),
});

/** Leaves out the columns that have nothing in them. */
export function compact({ headings, rows }: Table): Table {
  const used = [...headings.keys()].filter((column) => rows.some((row) => row[column] !== ''));
  return {
    headings: used.map((column) => headings[column]),
    rows: rows.map((row) => used.map((column) => row[column])),
  };
}
