import type { ReactNode } from 'react';
import { Timeline } from '@/components/features/results/timeline/timeline';
import { useLayout } from '@/components/state/layout';
import { CommandButton } from './command-button';
import { PanelTabs } from './panel-tabs';
import { ProjectScope } from './project-scope';

export function BottomPanels(): ReactNode {
  const folded = useLayout((state) => state.folded.bottom);
  const enlarged = useLayout((state) => state.enlarged);
  return (
    <PanelTabs workspace="draw" label="Results" folded={folded}>
      <ProjectScope name="The timeline">
        <Timeline />
      </ProjectScope>
      <div className="ml-auto flex items-center pr-1">
        <CommandButton id="enlarge-results" pressed={enlarged} />
      </div>
    </PanelTabs>
  );
}
