import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { showPanel, useEditor } from '../editor/store';
import { Guard } from './guard';
import { panels } from './registry';

/** Pixels. The tabs stay in view when the panel is folded. */
export const TAB_HEIGHT = 33;

export function BottomPanels(): ReactNode {
  const front = useEditor((state) => state.panel ?? panels[0]?.id);
  const folded = useEditor((state) => state.folded.bottom);
  return (
    <Tabs.Root value={front} onValueChange={showPanel} asChild>
      <section aria-label="Results" className="flex h-full flex-col bg-panel">
        <Tabs.List
          aria-label="Panels"
          className="flex shrink-0 overflow-x-auto border-b px-1.5"
          style={{ height: TAB_HEIGHT }}
        >
          {panels.map(({ id, title, Badge }) => (
            <Tabs.Trigger
              key={id}
              value={id}
              onClick={() => showPanel(id)}
              className="flex items-center gap-1.5 border-y-2 border-transparent px-2.5 font-medium whitespace-nowrap text-muted hover:text-ink aria-selected:border-b-accent aria-selected:text-ink"
            >
              {title}
              {Badge && <Badge />}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {panels.map(({ id, title, Component }) => (
          <Tabs.Content key={id} value={id} inert={folded} className="min-h-0 grow overflow-auto">
            <Guard name={title}>
              <Component />
            </Guard>
          </Tabs.Content>
        ))}
      </section>
    </Tabs.Root>
  );
}
