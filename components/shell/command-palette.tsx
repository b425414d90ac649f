import type { ReactNode } from 'react';
import { isEnabled } from '@/components/state/commands';
import type { DialogProps } from '@/components/state/dialogs';
import { Keys } from '@/components/ui/keys';
import { SearchDialog } from '@/components/ui/search-dialog';
import { commands } from './registry';

export function CommandPalette({ onClose }: DialogProps<'commands'>): ReactNode {
  const choices = commands
    .filter((command) => command.id !== 'command-palette' && isEnabled(command))
    .map(({ id, title, menu, submenu, keys, icon: Icon, run }) => ({
      id,
      name: title,
      keywords: [menu, submenu ?? ''],
      detail: submenu ?? menu,
      before: (
        <span className="w-4 shrink-0 text-muted">{Icon && <Icon size={14} aria-hidden />}</span>
      ),
      after: keys?.[0] && <Keys keys={keys[0]} />,
      choose: run,
    }));
  return (
    <SearchDialog
      title="Command palette"
      placeholder="Run a command…"
      choices={choices}
      onClose={onClose}
    />
  );
}
