import { useState, type ReactNode } from 'react';
import { describeChange, type Finding } from '@/lib/analysis/review';
import { setValue } from '@/lib/editor/values';
import { unwaive, waive } from '@/lib/editor/waivers';
import { reveal, run } from '@/components/state/editor';
import { spotOfProblem } from '@/components/state/run/problems';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/input';
import { SeverityIcon } from '../problems/problems-panel';

function WaiverForm({ finding, onClose }: { finding: Finding; onClose(): void }): ReactNode {
  const [reason, setReason] = useState('');
  return (
    <form
      className="flex w-full gap-1.5 pb-1 pl-9"
      onSubmit={(event) => {
        event.preventDefault();
        run(waive(finding, reason.trim()));
        onClose();
      }}
    >
      <Input
        autoFocus
        aria-label="Reason"
        placeholder="Why this is acceptable. It is saved in the project."
        className="grow"
        value={reason}
        onChange={(event) => setReason(event.target.value)}
        onKeyDown={({ key }) => key === 'Escape' && onClose()}
      />
      <Button type="submit" look="primary" disabled={reason.trim() === ''}>
        Save waiver
      </Button>
      <Button onClick={onClose}>Cancel</Button>
    </form>
  );
}

/** A stale finding is of a run before the last edit, so its remedy may no longer fit. */
export function FindingRow({ finding, stale }: { finding: Finding; stale: boolean }): ReactNode {
  const [isWaiving, setWaiving] = useState(false);
  const { severity, message, remedy, source, change, waived, fatal, at } = finding;
  const isOpen = waived === undefined;
  return (
    <li className="flex flex-wrap items-start gap-x-1.5 border-b py-1 pr-3 hover:bg-hover">
      <button
        type="button"
        className="flex min-w-0 flex-1 basis-64 items-baseline gap-2.5 pl-3 text-left"
        onClick={() => at.length > 0 && reveal(spotOfProblem(finding))}
      >
        <SeverityIcon severity={severity} />
        <span className={stale ? 'text-muted italic' : ''}>
          {message}
          <span className="block text-xs text-muted">
            {isOpen ? remedy : `Waived: ${waived}.`} {source && `Source: ${source}.`}
          </span>
        </span>
      </button>
      {change && isOpen && !stale && (
        <Button onClick={() => run(setValue(change.part, change.param, change.value))}>
          {describeChange(change)}
        </Button>
      )}
      {!isOpen && (
        <Button look="quiet" onClick={() => run(unwaive(finding))}>
          Remove waiver
        </Button>
      )}
      {isOpen && !fatal && severity !== 'note' && (
        <Button look="quiet" onClick={() => setWaiving(true)}>
          Waive
        </Button>
      )}
      {isWaiving && <WaiverForm finding={finding} onClose={() => setWaiving(false)} />}
    </li>
  );
}
