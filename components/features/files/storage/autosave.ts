import { create } from 'zustand';
import { ProjectStorage, type Claim, type StoredProject } from '@/lib/editor/storage';
import type { Schematic } from '@/lib/schematic/document';
import { writeProject } from '@/lib/schematic/file';
import { notify, openProject, useEditor } from '@/components/state/editor/store';

/** Long enough for the edit to be drawn first, and for a slider's steps to share a save. */
const PAUSE_MS = 100;
const TAB_KEY = 'backlit-project';

export const storage = new ProjectStorage();

interface Autosave {
  /** The document as the browser holds it. */
  readonly stored?: Schematic;
  readonly claim?: Claim;
  readonly problem?: 'full' | 'blocked';
}

export const useAutosave = create<Autosave>(() => ({}));

export const PROBLEMS = {
  full: 'This browser’s storage is full, so your changes are not being kept. Save the project to a file, or delete some under File › Recent projects.',
  blocked:
    'This browser does not let Backlit store anything, so your changes are not being kept. Save the project to a file.',
};

export function reportProblem(error: unknown): void {
  const problem = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
  if (useAutosave.getState().problem !== problem) notify(PROBLEMS[problem], 'error');
  useAutosave.setState({ problem });
}

/** So that a reload brings back this tab's project, and not that of another tab. */
function inTab<T>(action: (memory: Storage) => T): T | undefined {
  try {
    return action(sessionStorage);
  } catch {
    return undefined;
  }
}

export const projectOfTab = (): number | undefined =>
  Number(inTab((memory) => memory.getItem(TAB_KEY))) || undefined;

/** True until the first change to a project, whose state before it is always kept as a version. */
let isAsOpened = true;
let queue = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;

async function write(): Promise<void> {
  const { doc, projectId, past } = useEditor.getState();
  const { stored, claim } = useAutosave.getState();
  if (doc === stored || projectId === 0) return;
  try {
    const snapshot = { title: doc.title, text: writeProject(doc), savedAt: Date.now() };
    const { id, revision, isCopy } = await storage.save(snapshot, claim, isAsOpened);
    if (useEditor.getState().projectId !== projectId) return;
    if (past.length > 0) isAsOpened = false;
    if (useAutosave.getState().problem) notify('Your changes are being kept again.');
    useAutosave.setState({ stored: doc, claim: { id, revision }, problem: undefined });
    inTab((memory) => memory.setItem(TAB_KEY, String(id)));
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
export function openAndStore(doc: Schematic, from?: StoredProject): void {
  isAsOpened = true;
  useAutosave.setState({ stored: undefined, claim: from });
  openProject(doc);
}

export function startAutosave(signal: AbortSignal): void {
  const stop = useEditor.subscribe(({ doc }, before) => {
    if (doc !== before.doc) timer ??= setTimeout(flush, PAUSE_MS);
  });
  signal.addEventListener('abort', stop);
  document.addEventListener('visibilitychange', flush, { signal });
}
