import { useState, type ReactNode } from 'react';
import { describeChange, keyOf, type Finding } from '@/lib/analysis/review';
import { setValue } from '@/lib/editor/values';
import { unwaive, waive } from '@/lib/editor/waivers';
import { reveal, run } from '@/components/state/editor';
import { useForm } from '@/components/state/project/forms';
import { spotOfProblem } from '@/components/state/run/problems';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/input';
import { SeverityIcon } from '../problems/problems-panel';
import { TurnRoundButton } from '../problems/turn-round-button';

/** The reason that is being typed for a finding's waiver. */
function useReason(finding: Finding): [reason: string, setReason: (text: string) => void] {
  const key = keyOf(finding);
  const [form, edit] = useForm('waivers', { [key]: '' });
  return [form[key], (text) => edit({ [key]: text })];
}

function WaiverForm({ finding, onClose }: { finding: Finding; onClose(): void }): ReactNode {
  const [reason, setReason] = useReason(finding);
  const close = (): void => {
    setReason('');
    onClose();
  };
  return (
    <form
      className="flex w-full gap-1.5 pb-1 pl-9"
      onSubmit={(event) => {
        event.preventDefault();
        run(waive(finding, reason.trim()));
        close();
      }}
    >
      <Input
        autoFocus
        aria-label="Reason"
        placeholder="Why this is acceptable. It is saved in the project."
        className="grow"
        value={reason}
        onChange={(event) => setReason(event.target.value)}
        onKeyDown={({ key }) => key === 'Escape' && close()}
      />
      <Button type="submit" look="primary" disabled={reason.trim() === ''}>
        Save waiver
      </Button>
      <Button onClick={close}>Cancel</Button>
    </form>
  );
}

/** A stale finding is of a run before the last edit, so its remedy may no longer fit. */
export function FindingRow({ finding, stale }: { finding: Finding; stale: boolean }): ReactNode {
  const [reason] = useReason(finding);
  const [isWaiving, setWaiving] = useState(reason !== '');
  const { severity, message, remedy, source, change, turnRound, waived, fatal, at } = finding;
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
      {turnRound && isOpen && !stale && <TurnRoundButton reference={turnRound} />}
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
