import { prepareDeck } from '@/lib/analysis';
import type { Deck } from '@/lib/spice';
import { useEditor, type EditorState } from '@/components/state/editor/store';

let last: { readonly text: string; readonly deck?: Deck } | undefined;

/** Undefined for a deck with errors. It is read once for each text. */
export function deckIn(text: string): Deck | undefined {
  if (last?.text !== text) last = { text, deck: prepareDeck(text).deck };
  return last.deck;
}

/** False while the project is a SPICE deck. */
export const hasDrawing = ({ doc }: EditorState): boolean => doc.deck === undefined;

export const useIsDeck = (): boolean => !useEditor(hasDrawing);
