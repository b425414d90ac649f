import { selectionAt, sizeOf, type Selection } from '@/lib/editor/selection';
import { select, useEditor, type EditorState } from '../editor/store';

/** As in KiCad, a key acts on the selection, or with none on what is under the pointer. */
export const targetOf = ({ selection, hover }: EditorState): Selection =>
  sizeOf(selection) > 0 ? selection : selectionAt(hover);

export const hasTarget = (state: EditorState): boolean => sizeOf(targetOf(state)) > 0;

/** Selects the target, and gives it. */
export function takeTarget(): Selection {
  const target = targetOf(useEditor.getState());
  select(target);
  return target;
}
