import { create } from 'zustand';
import { definitionOf } from '@/lib/parts/catalogue';
import type { Schematic } from '@/lib/schematic/document';
import {
  checkFileSize,
  PROJECT_EXTENSION,
  ProjectError,
  readProject,
  writeProject,
} from '@/lib/schematic/file';
import { download } from '../ui/download';
import { notify, openProject, showDialog, useEditor } from './store';

export function hasUnsavedWork(): boolean {
  const { doc, saved } = useEditor.getState();
  return doc !== saved && writeProject(doc) !== writeProject(saved);
}

export function saveProject(): void {
  // A field that is being typed in takes its text when it loses the focus.
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.blur();
    focused.focus();
  }
  const { doc } = useEditor.getState();
  download(
    `${doc.title.trim() || 'Untitled'}${PROJECT_EXTENSION}`,
    writeProject(doc),
    'application/json',
  );
  useEditor.setState({ saved: doc });
}

/** The project that waits while the user is asked about unsaved work. */
export const useWaitingProject = create<{ waiting?: Schematic }>(() => ({}));

export function openWithoutAsking(doc: Schematic): void {
  openProject(doc);
  const unknown = new Set(
    Object.values(doc.parts).flatMap(({ type }) => (definitionOf(type) ? [] : type)),
  );
  if (unknown.size === 0) return useEditor.setState({ notice: undefined });
  const names = [...unknown].map((type) => `"${type}"`).join(', ');
  notify(
    `This version of Backlit does not know ${names}. Such parts are kept and saved as they are, but cannot be simulated.`,
    'error',
  );
}

/** Opens a project, after asking if that would lose unsaved work. */
export function replaceProject(doc: Schematic): void {
  if (!hasUnsavedWork()) return openWithoutAsking(doc);
  useWaitingProject.setState({ waiting: doc });
  showDialog('unsaved');
}

export async function openFile(file: File): Promise<void> {
  try {
    checkFileSize(file.size);
    replaceProject(readProject(new Uint8Array(await file.arrayBuffer())));
  } catch (error) {
    if (!(error instanceof ProjectError || error instanceof DOMException)) throw error;
    notify(`Could not open ${file.name}. ${error.message}`, 'error');
  }
}
