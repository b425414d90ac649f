import type { ReactNode } from 'react';
import { budgetTable, describeLeftOut, type Budget } from '@/lib/analysis/review';
import { DataTable } from '@/components/ui/table';

export function BudgetView({ budgets }: { budgets: readonly Budget[] }): ReactNode {
  return (
    <section
      aria-label="Power budget"
      tabIndex={0}
      className="w-96 shrink-0 overflow-auto border-l"
    >
      <DataTable label="Power at each corner" figures {...budgetTable(budgets)} />
      <p className="border-t px-3 py-2 text-xs text-muted">{describeLeftOut(budgets[0])}</p>
    </section>
  );
}
