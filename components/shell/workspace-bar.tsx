import type { ReactNode } from 'react';
import { FindingsBadge } from '@/components/features/checks/review/findings';
import { useIsDeck } from '@/components/state/editor';
import { showWorkspace, type Workspace } from '@/components/state/layout';
import { ProjectScope } from './project-scope';
import { useWorkspace, WORKSPACE_TITLES } from './workspaces';

export function WorkspaceBar(): ReactNode {
  const shown = useWorkspace();
  if (useIsDeck()) return null;
  return (
    <nav aria-label="Workspaces" className="ml-1 flex shrink-0 rounded-lg border bg-app p-px">
      {(Object.keys(WORKSPACE_TITLES) as Workspace[]).map((workspace) => (
        <button
          key={workspace}
          type="button"
          aria-current={workspace === shown}
          className="flex h-6.5 items-center gap-1 rounded-md px-2 font-medium select-none hover:bg-hover aria-[current=true]:bg-accent-soft aria-[current=true]:text-accent"
          onClick={() => showWorkspace(workspace)}
        >
          {WORKSPACE_TITLES[workspace]}
          {workspace === 'verify' && (
            <ProjectScope name="The count of findings">
              <FindingsBadge />
            </ProjectScope>
          )}
        </button>
      ))}
    </nav>
  );
}
