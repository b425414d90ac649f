import { freeze } from 'immer';
import { copyOf, cutOf, type Fragment } from '@/lib/editor/fragment';
import { remove } from '@/lib/editor/remove';
import { everything, sizeOf } from '@/lib/editor/selection';
import { readProject, writeProject } from '@/lib/schematic/file';
import { ProjectError } from '@/lib/schematic/project-error';
import { hasDrawing, run, useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { focusIsIn, isTyping } from '@/components/ui/focus';
import { carryFragment } from '../gestures/carry';
import { pointerOrMiddle, startGesture } from '../gestures/gesture';
import { pickTool } from './place';
import { hasTarget, takeTarget } from './target';

// The clipboard holds a project file's text, so it carries between tabs, and through a chat.

const copyOfTarget = (cut = false): Fragment =>
  (cut ? cutOf : copyOf)(useEditor.getState().doc, takeTarget());

function pickUp(fragment: Fragment): void {
  if (sizeOf(everything(fragment)) === 0 || !hasDrawing(useEditor.getState())) return;
  pickTool('select');
  startGesture(carryFragment(fragment), pointerOrMiddle());
}

export const duplicate = (): void => pickUp(copyOfTarget());

function pasteText(text: string): void {
  try {
    pickUp(freeze({ ...readProject(text), titleBlock: undefined }, true));
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
    const ours = text.includes('"backlit"');
    notify(ours ? `Could not paste. ${error.message}` : 'The clipboard holds no Backlit drawing.');
  }
}

const REFUSED = 'The browser keeps the clipboard from menus. Use the keyboard shortcut.';

/**
 * Copies or cuts from a menu. The keys go through `listenToClipboard`, which needs no permission.
 */
export async function copy(cut: boolean): Promise<void> {
  const target = takeTarget();
  try {
    await navigator.clipboard.writeText(writeProject(copyOfTarget(cut)));
  } catch {
    return notify(REFUSED);
  }
  if (cut) run(remove(target));
}

export async function paste(): Promise<void> {
  let text: string;
  try {
    text = await navigator.clipboard.readText();
  } catch {
    return notify(REFUSED);
  }
  pasteText(text);
}

function onClipboard(event: ClipboardEvent): void {
  if (isTyping() || focusIsIn('[role=dialog]') || !event.clipboardData) return;
  if (event.type === 'paste') pasteText(event.clipboardData.getData('text/plain'));
  else {
    if (getSelection()?.toString() || !hasTarget(useEditor.getState())) return;
    const cut = event.type === 'cut';
    event.clipboardData.setData('text/plain', writeProject(copyOfTarget(cut)));
    if (cut) run(remove(takeTarget()));
  }
  event.preventDefault();
}

export function listenToClipboard(signal: AbortSignal): void {
  for (const type of ['copy', 'cut', 'paste'] as const)
    document.addEventListener(type, onClipboard, { signal });
}
