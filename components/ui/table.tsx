import type { ComponentProps, ReactNode } from 'react';

interface TableProps {
  label: string;
  headings: readonly string[];
  rows: readonly (readonly ReactNode[])[];
  /** True to set every column but the first flush right, as for figures. */
  figures?: boolean;
  /** True for a small table among others: it is as wide as its cells, and its headings scroll away. */
  inline?: boolean;
  /** Small print under the last row. */
  caption?: string;
  rowProps?(index: number): ComponentProps<'tr'>;
}

/** A table of one-line cells. A text that is cut short is whole in its tooltip. */
export function DataTable({
  label,
  headings,
  rows,
  figures,
  inline,
  caption,
  rowProps,
}: TableProps): ReactNode {
  const align = figures ? 'text-right first:text-left' : 'text-left';
  return (
    <table
      aria-label={label}
      className={`whitespace-nowrap tabular-nums ${inline ? '' : 'w-full'}`}
    >
      {caption && <caption className="caption-bottom py-1 text-muted">{caption}</caption>}
      <thead className={`text-xs/6 text-muted ${inline ? '' : 'sticky top-0 bg-panel'}`}>
        <tr>
          {headings.map((heading, column) => (
            <th key={column} className={`px-3 font-normal ${align}`}>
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
                title={typeof cell === 'string' ? cell : undefined}
                className={`max-w-80 truncate px-3 py-0.5 ${align}`}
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
  return <button type="button" className="font-medium text-accent hover:underline" {...props} />;
}
