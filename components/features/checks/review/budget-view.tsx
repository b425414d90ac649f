import type { ReactNode } from 'react';
import { budgetTable, describeLeftOut, type Budget } from '@/lib/analysis/review';

export function BudgetView({ budgets }: { budgets: readonly Budget[] }): ReactNode {
  const { headings, rows } = budgetTable(budgets);
  return (
    <section
      aria-label="Power budget"
      tabIndex={0}
      className="w-96 shrink-0 overflow-auto border-l"
    >
      <table className="w-full whitespace-nowrap tabular-nums">
        <thead className="sticky top-0 bg-panel text-xs/6 text-muted">
          <tr>
            {headings.map((heading, column) => (
              <th key={column} className="px-3 text-right font-normal first:text-left">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr key={cells[0]} className="border-t">
              {cells.map((cell, column) => (
                <td key={column} className="px-3 py-0.5 text-right first:text-left">
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="border-t px-3 py-2 text-xs text-muted">{describeLeftOut(budgets[0])}</p>
    </section>
  );
}
