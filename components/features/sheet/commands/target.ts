import { selectionAt, sizeOf, type Selection } from '@/lib/editor/selection';
import { select, useEditor, type EditorState } from '@/components/state/editor';
import { projectStore } from '@/components/state/stores';

/** A selection that a key made from what was under the pointer. Pointing elsewhere overrules it. */
const pointedOut = projectStore<{ readonly selection?: Selection }>({});

const isChosen = ({ selection, hover }: EditorState): boolean =>
  sizeOf(selection) > 0 && !(selection === pointedOut.getState().selection && hover);

/** As in KiCad, a key acts on the selection, or with none on what is under the pointer. */
export const targetOf = (state: EditorState): Selection =>
  isChosen(state) ? state.selection : selectionAt(state.hover);

export const hasTarget = (state: EditorState): boolean => sizeOf(targetOf(state)) > 0;

/** Selects the target, and gives it. */
export function takeTarget(): Selection {
  const state = useEditor.getState();
  if (isChosen(state)) return state.selection;
  select(selectionAt(state.hover));
  const { selection } = useEditor.getState();
  pointedOut.setState({ selection });
  return selection;
}
