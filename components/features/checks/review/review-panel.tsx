import { Play, Square } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import {
  combined,
  DEFAULT_DERATING,
  keyOf,
  NOT_SIMULATED,
  reviewDrawing,
} from '@/lib/analysis/review';
import { compile } from '@/lib/netlist';
import type { DeratingClass } from '@/lib/parts/kit/limits';
import { parseValue } from '@/lib/units';
import { run, useEditor } from '@/components/state/editor';
import { sameCircuit } from '@/components/state/run/same-circuit';
import { Button } from '@/components/ui/button';
import { TextInput } from '@/components/ui/field';
import { Empty } from '@/components/ui/panel-parts';
import { BudgetView } from './budget-view';
import { FindingRow } from './finding-row';
import { NotChecked } from './not-checked';
import { cancelReview, startReview, useReview } from './store';

const DERATINGS: readonly (readonly [DeratingClass, string])[] = [
  ['semiconductor', 'Semiconductors'],
  ['capacitor', 'Capacitors'],
  ['resistor', 'Resistors'],
];
const MOST_ROWS = 200;

function setDerating(name: DeratingClass, text: string): string | undefined {
  const parsed = parseValue(text, '%');
  if (!parsed.ok) return parsed.message;
  if (!(parsed.value > 0 && parsed.value <= 100)) return 'Give a percentage above 0, up to 100.';
  run((draft) => void (draft.derating = { ...draft.derating, [name]: parsed.value }));
  return undefined;
}

function DeratingFields(): ReactNode {
  const derating = useEditor((state) => state.doc.derating);
  return (
    <div role="group" aria-label="Derating" className="flex items-center gap-2 text-muted">
      Settled limits:
      {DERATINGS.map(([name, label]) => (
        <label key={name} className="relative flex items-center gap-1">
          {label}
          <TextInput
            floating
            className="w-14"
            value={`${derating?.[name] ?? DEFAULT_DERATING[name]} %`}
            onCommit={(text) => setDerating(name, text)}
          />
        </label>
      ))}
    </div>
  );
}

export function ReviewPanel(): ReactNode {
  const doc = useEditor((state) => state.doc);
  const progress = useReview((state) => state.progress);
  const runs = useReview((state) => state.runs);
  const drawn = useMemo(() => reviewDrawing(compile(doc)), [doc]);
  const isStale =
    runs !== undefined && !(sameCircuit(runs.doc, doc) && runs.doc.derating === doc.derating);
  const { findings, notChecked } = combined(drawn, runs ?? NOT_SIMULATED, doc);
  const drawnKeys = new Set(drawn.findings.map(keyOf));
  const count = (severity: string): number =>
    findings.filter((finding) => finding.severity === severity).length;
  const state = progress
    ? `Simulating from cold${progress.total ? `: ${progress.done} of ${progress.total} runs done` : ''}…`
    : !runs
      ? 'Stress and power have not been simulated.'
      : isStale
        ? 'Stress and power are from before the last edit.'
        : 'Stress and power are up to date.';
  return (
    <div className="flex h-full flex-col">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1 border-b px-3 py-1">
        {progress ? (
          <Button icon={Square} onClick={cancelReview}>
            Cancel review
          </Button>
        ) : (
          <Button icon={Play} look="primary" onClick={startReview}>
            Run review
          </Button>
        )}
        <p role="status" data-testid="review-status" className="grow text-muted">
          Errors: {count('error')}. Warnings: {count('warning')}. {state}
        </p>
        <DeratingFields />
      </div>
      <div className="flex min-h-0 grow">
        <div className="min-w-0 grow overflow-auto">
          {findings.length === 0 && (
            <p className="border-b px-3 py-2 text-muted">Nothing is wrong in what was checked.</p>
          )}
          <ul aria-label="Findings">
            {findings.slice(0, MOST_ROWS).map((finding) => (
              <FindingRow
                key={keyOf(finding) + finding.message}
                finding={finding}
                stale={isStale && !drawnKeys.has(keyOf(finding))}
              />
            ))}
          </ul>
          {findings.length > MOST_ROWS && (
            <Empty>{findings.length - MOST_ROWS} more are not listed.</Empty>
          )}
          {notChecked.length > 0 && <NotChecked texts={notChecked} />}
        </div>
        {runs && runs.budgets.length > 0 && <BudgetView budgets={runs.budgets} />}
      </div>
    </div>
  );
}
