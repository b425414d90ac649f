import { prepareDeck } from '@/lib/analysis';
import type { Deck } from '@/lib/spice';

let last: { readonly text: string; readonly deck?: Deck } | undefined;

/** Undefined for a deck with errors. It is read once for each text. */
export function deckIn(text: string): Deck | undefined {
  if (last?.text !== text) last = { text, deck: prepareDeck(text).deck };
  return last.deck;
}
