import type { CSSProperties, ReactNode } from 'react';
import type { Table } from '@/lib/formats/bom/table';
import { compact, spelt } from '@/lib/formats/sign-off/cells';
import { useVisit } from '@/components/state/run/visit';

/** Colour tokens, by outcome or verdict. */
export const TONES = new Map([
  ['not-solved', 'trace-7'],
  ['not solved', 'trace-7'],
  ['hazard', 'trace-4'],
  ['overstress', 'danger'],
  ['fail', 'danger'],
  ['dropout', 'danger'],
  ['degraded', 'warn'],
  ['costs-a-rail', 'trace-6'],
  ['starved', 'warn'],
  ['protected', 'good'],
  ['pass', 'good'],
  ['safe', 'good'],
  ['no-effect', 'muted'],
]);

/** A long Monte Carlo would make the page slow. The spreadsheets have every row. */
const MOST_ROWS = 1000;

interface RunTableProps {
  label: string;
  table: Table;
  /** The name of each row's run. */
  runs: readonly string[];
  /** For each row, the key in `TONES` of its second cell, where that cell is a phrase. */
  verdicts?: readonly string[];
  onOpen?(row: number): void;
}

const styleOf = (verdict: string): CSSProperties =>
  TONES.has(verdict) ? { color: `var(--${TONES.get(verdict)})`, fontWeight: 600 } : {};

const bringIntoView = (row: HTMLElement | null): void => row?.scrollIntoView({ block: 'nearest' });

/** A row for each run; a click opens it. */
export function RunTable({ label, table, runs, verdicts, onOpen }: RunTableProps): ReactNode {
  const last = useVisit((state) => state.last);
  const { headings, rows } = compact(spelt({ ...table, rows: table.rows.slice(0, MOST_ROWS) }));
  if (rows.length === 0) return null;
  return (
    <table aria-label={label} className="w-full whitespace-nowrap tabular-nums">
      {table.rows.length > MOST_ROWS && (
        <caption className="caption-bottom py-1 text-muted">
          {table.rows.length - MOST_ROWS} more are in the CSV and the XLSX.
        </caption>
      )}
      <thead className="sticky top-0 bg-panel text-xs/6 text-muted">
        <tr>
          {headings.map((heading, column) => (
            <th key={column} className="px-3 text-left font-normal">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([first, ...rest], index) => (
          <tr
            key={runs[index]}
            ref={runs[index] === last ? bringIntoView : undefined}
            aria-current={runs[index] === last}
            className={`border-t aria-[current=true]:bg-accent-soft ${onOpen ? 'cursor-pointer hover:bg-hover' : ''}`}
            onClick={() => onOpen?.(index)}
          >
            <td className="px-3 py-0.5">
              {onOpen ? (
                <button type="button" className="font-medium text-accent hover:underline">
                  {first}
                </button>
              ) : (
                first
              )}
            </td>
            {rest.map(String).map((cell, column) => (
              <td
                key={column}
                title={cell}
                className="max-w-80 truncate px-3"
                style={styleOf((column === 0 && verdicts?.[index]) || cell)}
              >
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
