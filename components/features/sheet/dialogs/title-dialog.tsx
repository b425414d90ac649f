import { useId, useState, type ReactNode } from 'react';
import { setTitle, type TitleFields } from '@/lib/editor/annotations';
import type { Command } from '@/lib/editor/history';
import type { Schematic } from '@/lib/schematic/document';
import type { DialogProps } from '@/components/state/dialogs';
import { run, useEditor } from '@/components/state/editor';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Input } from '@/components/ui/input';

const FIELDS = [
  ['company', 'Company'],
  ['author', 'Drawn by'],
  ['revision', 'Revision'],
  ['date', 'Date'],
] as const;

const ROW = 'grid grid-cols-[5rem_1fr] items-center';

interface Entries extends TitleFields {
  readonly title: string;
  readonly shown: boolean;
}

function entriesOf({ title, titleBlock, hiddenTitleBlock }: Schematic): Entries {
  const block = titleBlock ?? hiddenTitleBlock;
  const { company = '', author = '', revision = '', date = '' } = block ?? {};
  return { title, shown: titleBlock !== undefined, company, author, revision, date };
}

/** A block that is turned off keeps its texts in the project, for when it is turned on again. */
const applyEntries =
  ({ title, shown, company, author, revision, date }: Entries): Command =>
  (draft) => {
    const fields = {
      company: company.trim(),
      author: author.trim(),
      revision: revision.trim(),
      date: date.trim(),
    };
    setTitle(title.trim(), shown ? fields : undefined)(draft);
    if (!shown && Object.values(fields).some(Boolean)) draft.hiddenTitleBlock = fields;
    else delete draft.hiddenTitleBlock;
  };

/** Entries take effect as they are typed, and make one undo step together. */
export function TitleDialog({ onClose }: DialogProps<'title-block'>): ReactNode {
  const merge = useId();
  const [entries, setEntries] = useState(() => entriesOf(useEditor.getState().doc));
  const edit = (change: Partial<Entries>): void => {
    setEntries({ ...entries, ...change });
    run(applyEntries({ ...entries, ...change }), { merge });
  };
  const row = (name: Exclude<keyof Entries, 'shown'>, label: string): ReactNode => (
    <label key={name} className={ROW}>
      {label}
      <Input value={entries[name]} onChange={({ target }) => edit({ [name]: target.value })} />
    </label>
  );
  return (
    <Dialog title="Title and title block" live onClose={onClose}>
      <form
        className="space-y-2"
        onSubmit={(event) => {
          event.preventDefault();
          onClose();
        }}
      >
        {row('title', 'Title')}
        <label className="flex items-center gap-2 py-1 pl-20">
          <input
            type="checkbox"
            className="accent-accent"
            checked={entries.shown}
            onChange={({ target }) => edit({ shown: target.checked })}
          />
          Show a title block on the sheet
        </label>
        {FIELDS.map(([name, label]) => row(name, label))}
        <div className="flex justify-end pt-2">
          <Button look="primary" type="submit">
            Done
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
