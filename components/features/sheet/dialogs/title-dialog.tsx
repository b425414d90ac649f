import { useState, type ReactNode } from 'react';
import { setTitle } from '@/lib/editor/annotations';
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

export function TitleDialog({ onClose }: DialogProps<'title-block'>): ReactNode {
  const { title, titleBlock } = useEditor((state) => state.doc);
  const [shown, setShown] = useState(titleBlock !== undefined);
  const apply = (form: FormData): void => {
    const text = (name: string): string => String(form.get(name)).trim();
    const fields = {
      company: text('company'),
      author: text('author'),
      revision: text('revision'),
      date: text('date'),
    };
    run(setTitle(text('title'), shown ? fields : undefined));
    onClose();
  };
  return (
    <Dialog title="Title and title block" onClose={onClose}>
      <form
        className="space-y-2"
        onSubmit={(event) => {
          event.preventDefault();
          apply(new FormData(event.currentTarget));
        }}
      >
        <label className={ROW}>
          Title
          <Input name="title" defaultValue={title} />
        </label>
        <label className="flex items-center gap-2 py-1 pl-20">
          <input
            type="checkbox"
            className="accent-accent"
            checked={shown}
            onChange={() => setShown(!shown)}
          />
          Show a title block on the sheet
        </label>
        {FIELDS.map(([name, label]) => (
          <label key={name} className={ROW}>
            {label}
            <Input name={name} defaultValue={titleBlock?.[name]} disabled={!shown} />
          </label>
        ))}
        <div className="flex justify-end gap-2 pt-2">
          <Button onClick={onClose}>Cancel</Button>
          <Button look="primary" type="submit">
            Apply
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
