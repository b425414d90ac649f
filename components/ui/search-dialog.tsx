import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { Dialog } from './dialog';
import { search, type Searchable } from './search';

export interface Choice extends Searchable {
  readonly id: string;
  readonly detail?: string;
  readonly before?: ReactNode;
  readonly after?: ReactNode;
  choose(): void;
}

interface SearchDialogProps {
  title: string;
  placeholder: string;
  choices: readonly Choice[];
  onClose(): void;
}

const MOST_SHOWN = 120;

/** Type to narrow a list, and press Enter to choose. */
export function SearchDialog({
  title,
  placeholder,
  choices,
  onClose,
}: SearchDialogProps): ReactNode {
  const [query, setQuery] = useState('');
  const found = search(choices, query).slice(0, MOST_SHOWN);
  return (
    <Dialog title={title} bare width="w-xl" onClose={onClose}>
      <Command label={title} shouldFilter={false} loop vimBindings={false}>
        <div className="flex items-center gap-2 border-b px-4">
          <Search size={16} className="text-muted" aria-hidden />
          <Command.Input
            value={query}
            onValueChange={setQuery}
            placeholder={placeholder}
            className="h-11 grow text-sm outline-none placeholder:text-muted"
          />
        </div>
        <Command.List className="max-h-[55vh] scroll-py-1.5 overflow-y-auto p-1.5">
          {found.map((choice) => (
            <Command.Item
              key={choice.id}
              value={choice.id}
              onSelect={() => {
                // The dialog holds on to the focus until it is gone.
                flushSync(onClose);
                choice.choose();
              }}
              className="flex min-h-8 cursor-default items-center gap-2.5 rounded-md px-2.5 data-[selected=true]:bg-accent-soft"
            >
              {choice.before}
              <span className="max-w-[70%] shrink-0 truncate">{choice.name}</span>
              <span className="grow truncate text-xs text-muted">{choice.detail}</span>
              {choice.after}
            </Command.Item>
          ))}
        </Command.List>
        {found.length === 0 && <p className="pb-4 text-center text-muted">Nothing matches.</p>}
      </Command>
    </Dialog>
  );
}
