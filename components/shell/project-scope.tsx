import { useCallback, type ReactNode } from 'react';
import { useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { IsSubjectOpen, ReportRefusal } from '@/components/ui/field';
import { Guard } from '@/components/ui/guard';

interface ProjectScopeProps {
  /** What the message calls it, if it fails. */
  name: string;
  children: ReactNode;
}

/**
 * Holds a feature's components. They are mounted anew for each project, so that their React state
 * is reset along with the project's stores, and a bug in them leaves the rest of the editor working.
 */
export function ProjectScope({ name, children }: ProjectScopeProps): ReactNode {
  const projectId = useEditor((state) => state.projectId);
  const isOpen = useCallback(() => useEditor.getState().projectId === projectId, [projectId]);
  return (
    <IsSubjectOpen key={projectId} value={isOpen}>
      <ReportRefusal value={notify}>
        <Guard name={name}>{children}</Guard>
      </ReportRefusal>
    </IsSubjectOpen>
  );
}
