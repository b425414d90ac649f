import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { showDialog } from '@/components/state/dialogs';
import { useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import {
  NOT_PERSISTENT,
  PROBLEMS,
  useAutosave,
  usePersistence,
  useStorageProblem,
} from '@/components/state/project/autosave';

export function StorageStatus(): ReactNode {
  const { stored } = useAutosave();
  const { problem } = useStorageProblem();
  const mayBeCleared = usePersistence(({ granted }) => granted === false);
  const isCurrent = useEditor((state) => state.doc === stored);
  return (
    <button
      type="button"
      data-testid="storage-status"
      title={
        problem
          ? PROBLEMS[problem]
          : mayBeCleared
            ? NOT_PERSISTENT
            : 'Every change is kept in this browser'
      }
      className={`flex h-7 min-w-23 shrink-0 items-center gap-1 rounded-md px-1.5 text-xs whitespace-nowrap hover:bg-hover ${problem ? 'font-medium text-danger' : 'text-muted'}`}
      onClick={() => (problem ? notify(PROBLEMS[problem], 'error') : showDialog('recent'))}
    >
      {problem && <TriangleAlert size={13} aria-hidden />}
      {!problem && mayBeCleared && (
        <TriangleAlert size={13} role="img" aria-label="May be cleared" className="text-warn" />
      )}
      {problem ? `Storage ${problem}` : isCurrent ? 'Autosaved' : 'Saving…'}
    </button>
  );
}
