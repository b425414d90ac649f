import type { ReactNode } from 'react';
import type { EditorCommand } from '@/components/state/commands';
import { useEditor } from '@/components/state/editor';
import { IconButton } from '@/components/ui/button';
import { commands } from './registry';

function commandNamed(id: string): EditorCommand {
  const command = commands.find((known) => known.id === id);
  if (!command) throw new Error(`There is no command "${id}".`);
  return command;
}

export function CommandButton({ id, pressed }: { id: string; pressed?: boolean }): ReactNode {
  const command = commandNamed(id);
  const enabled = useEditor((state) => command.enabled?.(state) ?? true);
  return (
    command.icon && (
      <IconButton
        icon={command.icon}
        label={command.title.replace('…', '')}
        keys={command.keys?.[0]}
        aria-pressed={pressed}
        disabled={!enabled}
        onClick={() => command.run()}
      />
    )
  );
}
