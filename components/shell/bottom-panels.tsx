import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { Timeline } from '@/components/features/results/timeline/timeline';
import { useIsDeck } from '@/components/state/editor';
import { showPanel, useLayout, type PanelId } from '@/components/state/layout';
import { CommandButton } from './command-button';
import { ProjectScope } from './project-scope';
import { panels } from './registry';

/** The height of the row of tabs, in pixels. It stays in view when the panel is folded. */
export const TAB_HEIGHT = 33;

export function BottomPanels(): ReactNode {
  const isDeck = useIsDeck();
  const shown = panels.filter(({ forDecks }) => forDecks || !isDeck);
  const front = useLayout((state) => (shown.find(({ id }) => id === state.panel) ?? shown[0]).id);
  const folded = useLayout((state) => state.folded.bottom);
  const enlarged = useLayout((state) => state.enlarged);
  return (
    <Tabs.Root value={front} onValueChange={(id) => showPanel(id as PanelId)} asChild>
      <section aria-label="Results" className="flex h-full flex-col bg-panel">
        <div className="flex shrink-0 border-b" style={{ height: TAB_HEIGHT }}>
          <Tabs.List aria-label="Panels" className="flex overflow-x-auto px-1.5">
            {shown.map(({ id, title, Badge }) => (
              <Tabs.Trigger
                key={id}
                value={id}
                onClick={() => showPanel(id)}
                className="flex items-center gap-1.5 border-y-2 border-transparent px-2 font-medium whitespace-nowrap text-muted hover:text-ink aria-selected:border-b-accent aria-selected:text-ink"
              >
                {title}
                {Badge && <Badge />}
              </Tabs.Trigger>
            ))}
          </Tabs.List>
          <ProjectScope name="The timeline">
            <Timeline />
          </ProjectScope>
          <div className="ml-auto flex items-center pr-1">
            <CommandButton id="enlarge-results" pressed={enlarged} />
          </div>
        </div>
        {shown.map(({ id, title, Component }) => (
          <Tabs.Content key={id} value={id} inert={folded} className="min-h-0 grow overflow-auto">
            <ProjectScope name={title}>
              <Component />
            </ProjectScope>
          </Tabs.Content>
        ))}
      </section>
    </Tabs.Root>
  );
}
