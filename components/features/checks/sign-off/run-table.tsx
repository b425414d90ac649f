import type { ReactNode } from 'react';
import type { Table } from '@/lib/formats/table';
import { compact, spelt } from '@/lib/formats/sign-off/cells';
import { useVisit } from '@/components/state/run/visit';
import { DataTable, RowLink } from '@/components/ui/table';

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

/** All the rows of a long Monte Carlo would make the page slow. The spreadsheets have every one. */
const MOST_ROWS = 1000;

interface RunTableProps {
  label: string;
  table: Table;
  /** The name of each row's run. */
  runs: readonly string[];
  /** For each row, the key in `TONES` of its second cell, where that cell is a phrase. */
  verdicts?: readonly string[];
  wrap?: boolean;
  onOpen?(row: number): void;
}

/** A cell in the colour of its verdict, if it has one. */
function toned(text: string, verdict = text): ReactNode {
  const tone = TONES.get(verdict);
  return tone ? (
    <b title={text} className="font-semibold" style={{ color: `var(--${tone})` }}>
      {text}
    </b>
  ) : (
    text
  );
}

const bringIntoView = (row: HTMLElement | null): void => row?.scrollIntoView({ block: 'nearest' });

/** A row for each run; a click opens it. */
export function RunTable({ label, table, runs, verdicts, wrap, onOpen }: RunTableProps): ReactNode {
  const last = useVisit((state) => state.last);
  const { headings, rows } = compact(spelt({ ...table, rows: table.rows.slice(0, MOST_ROWS) }));
  if (rows.length === 0) return null;
  const leftOut = table.rows.length - rows.length;
  return (
    <DataTable
      label={label}
      wrap={wrap}
      headings={headings}
      rows={rows.map(([first, ...rest], index) => [
        onOpen ? <RowLink title={String(first)}>{first}</RowLink> : first,
        ...rest.map((cell, column) =>
          toned(String(cell), column === 0 ? verdicts?.[index] : undefined),
        ),
      ])}
      caption={leftOut > 0 ? `${leftOut} more are in the CSV and the XLSX.` : undefined}
      rowProps={(index) => ({
        ref: runs[index] === last ? bringIntoView : undefined,
        'aria-current': runs[index] === last,
        className: onOpen && 'cursor-pointer',
        onClick: () => onOpen?.(index),
      })}
    />
  );
}
