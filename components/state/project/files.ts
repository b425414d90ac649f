import type { StoredProject } from '@/lib/editor/storage';
import { deckProject } from '@/lib/formats/deck';
import { isProjectFile, ALL_DECK_EXTENSIONS, MODEL_EXTENSIONS } from '@/lib/formats/detect';
import { definitionOf } from '@/lib/parts/catalogue';
import type { Schematic } from '@/lib/schematic/document';
import { checkFileSize, PROJECT_EXTENSION, readProject, writeProject } from '@/lib/schematic/file';
import { ProjectError } from '@/lib/schematic/project-error';
import { download } from '@/components/ui/download';
import { showDialog } from '../dialogs';
import { hasDrawing, useEditor } from '../editor';
import { dismissNotice, notify } from '../notice';
import { flush, isStored, openAndStore } from './autosave';

const TEXT_EXTENSIONS = [...ALL_DECK_EXTENSIONS, '.txt'];
export const OPENABLE = ['.json', ...TEXT_EXTENSIONS, ...MODEL_EXTENSIONS];

function hasChanges(): boolean {
  const { doc, saved } = useEditor.getState();
  return doc !== saved && writeProject(doc) !== writeProject(saved);
}

/** True for changes that are neither in a file nor in the browser's storage. */
export const hasUnsavedWork = (): boolean => !isStored() && hasChanges();

/** The document, once a field that is being typed in has handed over its text. */
export function finishedDoc(): Schematic {
  const focused = document.activeElement;
  if (focused instanceof HTMLInputElement || focused instanceof HTMLTextAreaElement) {
    focused.blur();
    focused.focus();
  }
  return useEditor.getState().doc;
}

export const fileName = ({ title }: Schematic, extension: string): string =>
  `${title.trim() || 'Untitled'}${extension}`;

export function saveProject(): void {
  const doc = finishedDoc();
  if (doc.deck !== undefined) download(fileName(doc, '.cir'), doc.deck, 'application/octet-stream');
  else download(fileName(doc, PROJECT_EXTENSION), writeProject(doc), 'application/json');
  useEditor.setState({ saved: doc });
}

function openWithoutAsking(doc: Schematic, from?: StoredProject): void {
  const left = isStored() && hasChanges() ? useEditor.getState().doc.title : undefined;
  openAndStore(doc, from);
  const unknown = new Set(
    Object.values(doc.parts).flatMap(({ type }) => (definitionOf(doc.catalogue, type) ? [] : type)),
  );
  if (unknown.size > 0) {
    const names = [...unknown].map((type) => `"${type}"`).join(', ');
    notify(
      `This version of Backlit does not know ${names}. Such parts are kept and saved as they are, but cannot be simulated.`,
      'error',
    );
  } else if (left !== undefined) notify(`“${left}” is kept under File › Recent projects.`);
  else dismissNotice();
}

/** Opens a project once the present one is stored. If it cannot be, the user is asked. */
export async function replaceProject(doc: Schematic, from?: StoredProject): Promise<void> {
  if (!isStored() && hasChanges()) await flush();
  if (!hasUnsavedWork()) return openWithoutAsking(doc, from);
  showDialog('unsaved', { proceed: () => openWithoutAsking(doc, from) });
}

/** Calls `open`, and tells the user why if it finds its source unreadable. */
export async function attemptToOpen(what: string, open: () => void | Promise<void>): Promise<void> {
  try {
    await open();
  } catch (error) {
    if (!(error instanceof ProjectError || error instanceof DOMException)) throw error;
    notify(`Could not open ${what}. ${error.message}`, 'error');
  }
}

function openModel(text: string): void {
  if (hasDrawing(useEditor.getState())) showDialog('spice-model', { text });
  else notify('To use a model in a deck, paste it into the deck’s text.', 'error');
}

/** Opens a project, a deck, or a vendor's library of models. */
export const openFile = (file: File): Promise<void> =>
  attemptToOpen(file.name, async () => {
    checkFileSize(file.size);
    const { decodeText } = await import('@/lib/text/decode');
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (isProjectFile(file.name, text)) return replaceProject(readProject(text));
    const extension = /\.[^.]*$/.exec(file.name)?.[0].toLowerCase() ?? '';
    if (MODEL_EXTENSIONS.includes(extension)) return openModel(text);
    if (!TEXT_EXTENSIONS.includes(extension)) {
      throw new ProjectError(
        `Backlit opens projects, SPICE decks and models: ${OPENABLE.join(' ')}`,
      );
    }
    return replaceProject(deckProject(file.name.slice(0, -extension.length), text));
  });
