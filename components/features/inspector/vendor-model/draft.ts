import { create } from 'zustand';
import { notify, showDialog, useEditor } from '@/components/state/editor/store';

export interface ModelDraft {
  readonly text: string;
  readonly name?: string;
  /** The id of the part that is edited. Absent: a new one. */
  readonly part?: string;
}

export const useModelDraft = create<ModelDraft>(() => ({ text: '' }));

export function showModelDialog(draft: ModelDraft): void {
  if (useEditor.getState().doc.deck !== undefined) {
    return notify('To use a model in a deck, paste it into the deck’s text.', 'error');
  }
  useModelDraft.setState(draft, true);
  showDialog('spice-model');
}
