import { ProjectStorage, type Claim } from '@/lib/editor/storage';
import type { Schematic } from '@/lib/schematic/document';
import { writeProject } from '@/lib/schematic/file';
import { openProject, useEditor } from '../editor';
import { notify } from '../notice';
import { projectStore, subscribeUntil, windowStore } from '../stores';

/** Long enough for the edit to be drawn first, and for a slider's steps to share a save. */
const PAUSE_MS = 100;
const TAB_KEY = 'backlit-project';
const UNSTORED_KEY = 'backlit-unstored';

export const storage = new ProjectStorage();

interface Autosave {
  /** The document as the browser holds it. */
  readonly stored?: Schematic;
  readonly claim?: Claim;
  /** True once a change is stored. Until then, the project as it was opened is kept as a version. */
  readonly hasChanged?: boolean;
}

export const useAutosave = projectStore<Autosave>({});

export const useStorageProblem = windowStore<{ readonly problem?: 'full' | 'blocked' }>({});

/** `granted` is the browser's answer to our request that it never clear the storage by itself. */
export const usePersistence = windowStore<{ asked?: boolean; granted?: boolean }>({});

export const NOT_PERSISTENT =
  'This browser has not agreed to keep Backlit’s storage, and may clear it when the disk is low or after some days without a visit. Save what matters to a file.';

/** Firefox puts the question to the user, so it waits until there is work to keep. */
async function askToPersist(): Promise<void> {
  if (usePersistence.getState().asked) return;
  usePersistence.setState({ asked: true });
  // A page that is served over plain HTTP from another machine has no `navigator.storage`.
  const granted = await navigator.storage?.persist().catch(() => false);
  usePersistence.setState({ granted: granted === true });
}

export const PROBLEMS = {
  full: 'This browser’s storage is full, so your changes are not being kept. Save the project to a file, or delete some under File › Recent projects.',
  blocked:
    'This browser does not let Backlit store anything, so your changes are not being kept. Save the project to a file.',
};

export function reportProblem(error: unknown): void {
  const problem = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
  if (useStorageProblem.getState().problem !== problem) notify(PROBLEMS[problem], 'error');
  useStorageProblem.setState({ problem });
}

/**
 * Session storage names this tab's project, for a reload. A browser may block it, which is
 * harmless.
 */
function withSessionStorage<T>(action: (memory: Storage) => T): T | undefined {
  try {
    return action(sessionStorage);
  } catch {
    return undefined;
  }
}

export const projectOfTab = (): number | undefined =>
  Number(withSessionStorage((memory) => memory.getItem(TAB_KEY))) || undefined;

interface Unstored {
  readonly text: string;
  readonly claim?: Claim;
}

/** A write to IndexedDB may not outlast the page, whereas session storage is written at once. */
export function keepForReload(isNeeded: boolean): void {
  withSessionStorage((memory) => {
    memory.removeItem(UNSTORED_KEY);
    if (!isNeeded) return;
    const text = writeProject(useEditor.getState().doc);
    const { claim } = useAutosave.getState();
    const unstored: Unstored = { text, claim: claim && { id: claim.id, revision: claim.revision } };
    memory.setItem(UNSTORED_KEY, JSON.stringify(unstored));
  });
}

/** What `keepForReload` kept. It is given only once. */
export const takeUnstored = (): Unstored | undefined =>
  withSessionStorage((memory) => {
    const kept = memory.getItem(UNSTORED_KEY);
    memory.removeItem(UNSTORED_KEY);
    return kept === null ? undefined : (JSON.parse(kept) as Unstored);
  });

let queue = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;

async function write(): Promise<void> {
  const { doc, projectId, past } = useEditor.getState();
  const { stored, claim, hasChanged } = useAutosave.getState();
  if (doc === stored || projectId === 0) return;
  try {
    const snapshot = { title: doc.title, text: writeProject(doc), savedAt: Date.now() };
    const { id, revision, isCopy } = await storage.save(snapshot, claim, !hasChanged);
    if (useEditor.getState().projectId !== projectId) return;
    if (useStorageProblem.getState().problem) notify('Your changes are being kept again.');
    useStorageProblem.setState({ problem: undefined });
    const isChange = stored !== undefined || past.length > 0;
    if (isChange) void askToPersist();
    useAutosave.setState({
      stored: doc,
      claim: { id, revision },
      hasChanged: hasChanged || isChange,
    });
    withSessionStorage((memory) => memory.setItem(TAB_KEY, String(id)));
    if (claim && claim.id !== id && isCopy) {
      notify(
        'Another tab has changed this project, so this tab now works on a copy. Both are under File › Recent projects.',
        'error',
      );
    }
  } catch (error) {
    reportProblem(error);
  }
}

/** Resolves once the document as it is now has been stored, or has failed to be. */
export function flush(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  queue = queue.then(write);
  return queue;
}

export const isStored = (): boolean => useAutosave.getState().stored === useEditor.getState().doc;

/** Opens a project and stores it: as the one that `from` names, or else as a new one. */
export function openAndStore(doc: Schematic, from?: Claim): void {
  openProject(doc);
  useAutosave.setState({ claim: from });
}

export function startAutosave(signal: AbortSignal): void {
  subscribeUntil(signal, useEditor, ({ doc }, before) => {
    if (doc !== before.doc) timer ??= setTimeout(flush, PAUSE_MS);
  });
  document.addEventListener('visibilitychange', flush, { signal });
}
