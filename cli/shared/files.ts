import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { LIMITS } from '../../lib/spice/common/limits';
import { BAD_INPUT, Failure } from './failure';

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
]);

/** Turns the system's refusal into ours. */
function attempt<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new Failure(BAD_INPUT, `Cannot ${verb} ${path}: ${REASONS.get(code) ?? message}.`);
  }
}

/** Reads a file or a pipe, but no further than the limit on a file's size. */
export function readInput(path: string): Uint8Array {
  return attempt('read', path, () => {
    const file = openSync(path, 'r');
    try {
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

/** Refuses, before any long work, an output that cannot be written or that is the input itself. */
export function checkOutput(path: string, input?: string): void {
  if (path === '-') return;
  attempt('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory())
      throw new Failure(BAD_INPUT, `Cannot write ${path}: it is a folder.`);
    accessSync(existing ? path : dirname(path), constants.W_OK);
    if (
      existing?.isFile() &&
      input &&
      existsSync(input) &&
      realpathSync(input) === realpathSync(path)
    ) {
      throw new Failure(BAD_INPUT, `${path} is the input. Give the output another name.`);
    }
  });
}

/** Writes a whole file or none of it. "-" is standard output. */
export function writeOutput(path: string, content: string | Uint8Array): void {
  if (path === '-') return void process.stdout.write(content);
  attempt('write', path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, only written to.
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    const target = existing ? realpathSync(path) : path;
    const draft = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
    const file = openSync(draft, 'wx', existing?.mode);
    try {
      try {
        writeFileSync(file, content);
        fsyncSync(file);
      } finally {
        closeSync(file);
      }
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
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
    return found === undefined ? undefined : readInput(found);
  };
}
