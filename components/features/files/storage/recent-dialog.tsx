import { History, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { StoredProject } from '@/lib/editor/storage';
import { readProject } from '@/lib/schematic/file';
import type { DialogProps } from '@/components/state/dialogs';
import {
  flush,
  NOT_PERSISTENT,
  reportProblem,
  storage,
  useAutosave,
  usePersistence,
} from '@/components/state/project/autosave';
import { attemptToOpen, replaceProject } from '@/components/state/project/files';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';

const ENTRY = 'flex h-8 min-w-0 grow items-center gap-2 rounded-md px-2 text-left hover:bg-hover';
const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/**
 * Reads a list from the browser's storage, again whenever `list` changes. It is undefined at first.
 */
function useStored(list: () => Promise<StoredProject[]>): StoredProject[] | undefined {
  const [found, setFound] = useState<StoredProject[]>();
  useEffect(() => {
    flush()
      .then(list)
      .then(setFound, (error) => {
        reportProblem(error);
        setFound([]);
      });
  }, [list]);
  return found;
}

function Versions({ id, onOpen }: { id: number; onOpen(text: string): void }): ReactNode {
  const [list] = useState(() => () => storage.versions(id));
  const versions = useStored(list);
  if (versions?.length === 0) return <p className="pb-2 pl-6 text-muted">No earlier versions.</p>;
  return (
    <ul aria-label="Earlier versions" className="mb-2 ml-4 border-l pl-1">
      {versions?.map(({ revision, title, text, savedAt }) => (
        <li key={revision} className="flex">
          <button type="button" className={ENTRY} onClick={() => onOpen(text)}>
            <span className="shrink-0 tabular-nums">{TIME.format(savedAt)}</span>
            <span className="truncate text-muted">{title}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}

interface RowProps {
  project: StoredProject;
  onOpen(text: string): void;
  onRemove(): void;
}

function ProjectRow({ project, onOpen, onRemove }: RowProps): ReactNode {
  const [shown, setShown] = useState<'versions' | 'question'>();
  const isOpen = useAutosave(({ claim }) => claim?.id === project.id);
  const remark = [isOpen && 'open now', project.isCopy && 'copy from a second tab'].filter(Boolean);
  const toggle = (what: typeof shown) => () => setShown(shown === what ? undefined : what);
  return (
    <li className="border-t py-0.5">
      <div className="flex items-center gap-1">
        <button type="button" className={ENTRY} onClick={() => onOpen(project.text)}>
          <span className="truncate font-medium">{project.title || 'Untitled'}</span>
          <span className="shrink-0 grow text-xs text-accent">{remark.join(', ')}</span>
          <span className="shrink-0 text-xs text-muted tabular-nums">
            {TIME.format(project.savedAt)}
          </span>
        </button>
        <Button
          look="quiet"
          icon={History}
          aria-expanded={shown === 'versions'}
          onClick={toggle('versions')}
        >
          Versions
        </Button>
        <Button
          look="quiet"
          icon={Trash2}
          aria-label="Delete"
          disabled={isOpen}
          onClick={toggle('question')}
        />
      </div>
      {shown === 'versions' && <Versions id={project.id} onOpen={onOpen} />}
      {shown === 'question' && (
        <p className="flex items-center justify-end gap-2 pb-1.5">
          Delete it and its versions from this browser?
          <Button className="text-danger" onClick={onRemove}>
            Delete for good
          </Button>
        </p>
      )}
    </li>
  );
}

export function RecentDialog({ onClose }: DialogProps<'recent'>): ReactNode {
  const mayBeCleared = usePersistence(({ granted }) => granted === false);
  const [list, setList] = useState(() => () => storage.projects());
  const projects = useStored(list);
  const open = (project: StoredProject, text: string): void => {
    onClose();
    void attemptToOpen(`“${project.title}”`, () => replaceProject(readProject(text), project));
  };
  const remove = (id: number): void =>
    void storage.remove(id).then(() => setList(() => () => storage.projects()), reportProblem);
  return (
    <Dialog title="Recent projects" width="w-2xl" onClose={onClose}>
      {mayBeCleared && <p className="mb-2 text-warn">{NOT_PERSISTENT}</p>}
      <p className="mb-3 text-muted">
        Every change is kept in this browser, until its site data is cleared. Going back to an
        earlier version keeps the present one among the versions.
      </p>
      {projects?.length === 0 && <p>No projects are stored here.</p>}
      <ul aria-label="Projects">
        {projects?.map((project) => (
          <ProjectRow
            key={project.id}
            project={project}
            onOpen={(text) => open(project, text)}
            onRemove={() => remove(project.id)}
          />
        ))}
      </ul>
    </Dialog>
  );
}
