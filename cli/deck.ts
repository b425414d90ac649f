import { realpathSync, statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { operatingPointOf, prepareDeck } from '../lib/analysis/deck';
import type { Subject } from '../lib/analysis/runs';
import { describeDiagnostic } from '../lib/spice';
import { BAD_INPUT, Failure, NO_SOLUTION } from './failure';
import { readInput } from './files';
import type { Input, Runnable } from './input';
import type { FileOptions } from './options';
import { printDiagnostics } from './print';
import { requestOf } from './project';

/** Reads plain files beside or below the deck, and follows no link out of its folder. */
function neighbourReader(deckPath: string): (path: string) => Uint8Array | undefined {
  const locate = (path: string): string | undefined => {
    try {
      const folder = realpathSync(dirname(deckPath));
      const real = realpathSync(join(folder, path));
      return real.startsWith(join(folder, sep)) && statSync(real).isFile() ? real : undefined;
    } catch {
      return undefined;
    }
  };
  return (path) => {
    // Decks from Windows seldom keep to the letter case of a file's name.
    const found = locate(path) ?? locate(path.toLowerCase()) ?? locate(path.toUpperCase());
    return found === undefined ? undefined : readInput(found);
  };
}

/** Reads a deck once, so that workers can be handed all that it includes. */
export function deckSubject({ path, bytes }: Input, options: FileOptions): Subject {
  const files = new Map<string, Uint8Array>();
  const read = neighbourReader(path);
  prepareDeck(bytes, requestOf(options), (name) => {
    const content = read(name);
    if (content) files.set(name, content);
    return content;
  });
  return { deck: bytes, files };
}

export function runnableDeck({ path, bytes }: Input, options: FileOptions): Runnable {
  const { deck, job, diagnostics } = prepareDeck(bytes, requestOf(options), neighbourReader(path));
  printDiagnostics(diagnostics.map((each) => ({ ...each, message: describeDiagnostic(each) })));
  if (!deck) {
    const isBadInput = diagnostics.some(({ cause }) => cause !== 'deck');
    throw new Failure(isBadInput ? BAD_INPUT : NO_SOLUTION);
  }
  return {
    title: deck.title,
    job,
    operatingPoint: deck.operatingPoint && (() => operatingPointOf(deck)),
    chipTypes: deck.chips,
  };
}
