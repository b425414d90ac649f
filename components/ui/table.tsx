import type { ComponentProps, ReactNode } from 'react';

interface TableProps {
  label: string;
  headings: readonly string[];
  rows: readonly (readonly ReactNode[])[];
  /** True to set every column but the first flush right, as for figures. */
  figures?: boolean;
  /** True for a small table among others: it is as wide as its cells, and its headings scroll away. */
  inline?: boolean;
  /** True to break long texts into lines, so that every column is in view. */
  wrap?: boolean;
  /** Small print under the last row. */
  caption?: string;
  rowProps?(index: number): ComponentProps<'tr'>;
}

/** A figure stays on one line with its unit, and a long name, such as a footprint's, may break. */
function breaksOf(cell: ReactNode): string {
  if (typeof cell !== 'string') return '';
  if (cell.length <= 12) return 'whitespace-nowrap';
  return /\S{20}/.test(cell) ? 'min-w-32 wrap-anywhere' : '';
}

/** Without `wrap`, each cell has one line, and a text that is cut short is whole in its tooltip. */
export function DataTable({
  label,
  headings,
  rows,
  figures,
  inline,
  wrap,
  caption,
  rowProps,
}: TableProps): ReactNode {
  const align = figures ? 'text-right first:text-left' : 'text-left';
  const padding = wrap ? 'px-2 first:pl-3' : 'px-3';
  return (
    <table
      aria-label={label}
      className={`tabular-nums ${wrap ? '' : 'whitespace-nowrap'} ${inline ? '' : 'w-full'}`}
    >
      {caption && <caption className="caption-bottom py-1 text-muted">{caption}</caption>}
      <thead className={`text-xs/6 text-muted ${inline ? '' : 'sticky top-0 bg-panel'}`}>
        <tr>
          {headings.map((heading, column) => (
            <th key={column} className={`font-normal ${padding} ${align}`}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody className="*:border-t *:hover:bg-hover *:aria-[current=true]:bg-accent-soft">
        {rows.map((cells, index) => (
          <tr key={index} {...rowProps?.(index)}>
            {cells.map((cell, column) => (
              <td
                key={column}
                title={typeof cell === 'string' && !wrap ? cell : undefined}
                className={`${wrap ? `py-1 align-top ${breaksOf(cell)}` : 'max-w-80 truncate py-0.5'} ${padding} ${align}`}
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

/** The first cell of a row that leads somewhere. */
export function RowLink(props: ComponentProps<'button'>): ReactNode {
  return (
    <button
      type="button"
      className="text-left font-medium text-accent hover:underline"
      {...props}
    />
  );
}
