import type { ReactNode } from 'react';
import { useEditor } from '@/components/state/editor';
import { CommandButton } from './command-button';

const GROUPS = [
  ['tool-select', 'tool-wire', 'add-label', 'add-ground', 'tool-no-connect', 'tool-note'],
  ['tool-probe'],
  ['rotate', 'mirror-x', 'mirror-y'],
  ['undo', 'redo'],
  ['zoom-fit', 'find'],
];

export function ToolRail(): ReactNode {
  const tool = useEditor((state) => state.tool);
  return (
    <div
      role="group"
      aria-label="Drawing tools"
      className="flex shrink-0 scrollbar-none flex-col divide-y overflow-y-auto border-r bg-panel px-1"
    >
      {GROUPS.map((ids) => (
        <div key={ids[0]} className="grid gap-0.5 py-1 [@media(max-height:820px)]:grid-cols-2">
          {ids.map((id) => (
            <CommandButton
              key={id}
              id={id}
              pressed={id.startsWith('tool-') ? id === `tool-${tool}` : undefined}
            />
          ))}
        </div>
      ))}
    </div>
  );
}
