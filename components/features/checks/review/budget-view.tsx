import type { ReactNode } from 'react';
import { budgetTable, describeLeftOut, type Budget } from '@/lib/analysis/review';
import { DataTable } from '@/components/ui/table';

export function BudgetView({
  budgets,
  stale,
}: {
  budgets: readonly Budget[];
  stale: boolean;
}): ReactNode {
  return (
    <section aria-label="Power budget" className={`border-t ${stale ? 'text-muted italic' : ''}`}>
      <h3 className="px-3 pt-1.5 text-xs/6 font-medium">
        Power budget{stale && ', from before the last edit'}
      </h3>
      <DataTable label="Power at each corner" figures {...budgetTable(budgets)} />
      <p className="border-t px-3 py-2 text-xs text-muted">{describeLeftOut(budgets[0])}</p>
    </section>
  );
}
