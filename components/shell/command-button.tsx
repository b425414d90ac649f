import type { ReactNode } from 'react';
import { useEditor } from '@/components/state/editor/store';
import { IconButton } from '../ui/button';
import { commandNamed } from './all-commands';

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
