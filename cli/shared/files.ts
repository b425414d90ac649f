import {
  closeSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { LIMITS } from '../../lib/spice/common/limits';
import { BAD_INPUT, Failure, reasonOf } from './failure';

/** Turns the system's refusal into ours. */
export function attempt<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) throw error;
    const reason = reasonOf(error as NodeJS.ErrnoException);
    throw new Failure(BAD_INPUT, `Cannot ${verb} ${path}: ${reason}.`);
  }
}

/** It is the same for every path and link to a file. */
export const identityOf = ({ dev, ino }: BigIntStats): string => `${dev}:${ino}`;

const inputs = new Map<string, string>();

/** What the file with this identity is to the command, if it has read it. */
export const inputNamed = (identity: string): string | undefined => inputs.get(identity);

/** Reads a file or a pipe, but no further than the limit on a file's size. */
export function readInput(path: string, role = 'the input'): Uint8Array {
  return attempt('read', path, () => {
    const file = openSync(path, 'r');
    try {
      inputs.set(identityOf(fstatSync(file, { bigint: true })), role);
      const bytes = Buffer.allocUnsafe(LIMITS.fileBytes + 1);
      let length = 0;
      for (let got; (got = readSync(file, bytes, length, bytes.length - length, null)) > 0;)
        length += got;
      if (length <= LIMITS.fileBytes) return new Uint8Array(bytes.subarray(0, length));
      throw new Failure(
        BAD_INPUT,
        `${path} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB.`,
      );
    } finally {
      closeSync(file);
    }
  });
}

/** Reads plain files beside or below the deck, and follows no link out of its folder. */
export function neighbourReader(deckPath: string): (path: string) => Uint8Array | undefined {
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
    return found === undefined ? undefined : readInput(found, `an input: ${deckPath} includes it`);
  };
}
