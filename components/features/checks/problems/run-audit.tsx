import type { ReactNode } from 'react';
import { describeAudit } from '@/lib/analysis/audit';
import type { EngineName } from '@/lib/solver';
import { session, useResults } from '@/components/state/run/store';
import { Select } from '@/components/ui/input';

const ENGINES: readonly { value: EngineName | undefined; label: string }[] = [
  { value: undefined, label: 'Automatic' },
  { value: 'piecewise', label: 'Piecewise linear' },
  { value: 'newton', label: 'Newton' },
];

/** What the finished run says of its own work, and the choice of its engine. */
export function RunAudit(): ReactNode {
  const stats = useResults(({ run, stale }) => (stale ? undefined : run?.stats));
  const engine = useResults((state) => state.engine);
  return (
    <div className="sticky bottom-0 mt-auto flex items-center gap-3 border-t bg-panel px-3 py-1 text-xs text-muted">
      <p className="min-w-0 flex-1" data-testid="run-audit">
        {stats && describeAudit(stats)}
      </p>
      <label className="flex shrink-0 items-center gap-1.5">
        Engine
        <Select value={engine} options={ENGINES} onChoose={(name) => session.chooseEngine(name)} />
      </label>
    </div>
  );
}
