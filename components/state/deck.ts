import { prepareDeck } from '@/lib/analysis';
import type { Deck } from '@/lib/spice';

let last: { readonly text: string; readonly deck?: Deck } | undefined;

/** Reads a deck, once for each text. It gives undefined for a deck with errors. */
export function deckIn(text: string): Deck | undefined {
  if (last?.text !== text) last = { text, deck: prepareDeck(text).deck };
  return last.deck;
}
