import { constants, copyFileSync, lstatSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { ALL_DECK_EXTENSIONS, MODEL_EXTENSIONS } from '../../lib/formats/detect';
import { kicadRefusal } from '../../lib/spice/read/kicad';
import { decodeText } from '../../lib/text/decode';

const EXTENSIONS = ['.json', ...ALL_DECK_EXTENSIONS, ...MODEL_EXTENSIONS];
const SPICE_LINE = /^[ \t]*\.(model|subckt|param|func|include|inc|lib|tran|op|end)(\s|$)/im;
const HEAD_BYTES = 200_000;

/** True for a project, a deck, a model library or a schematic, under any name. */
function mayBeEdited(path: string, bytes: Uint8Array): boolean {
  if (bytes.length === 0) return false;
  const head = decodeText(bytes.subarray(0, HEAD_BYTES));
  const extension = extname(path).toLowerCase();
  // KiCad's netlists end in .net too, and nobody edits them.
  if (kicadRefusal(head)) return extension !== '.net';
  return EXTENSIONS.includes(extension) || /^\s*\{/.test(head) || SPICE_LINE.test(head);
}

/**
 * Copies a file that may hold a user's work, if `next` differs from it, and gives the copy's path.
 * No earlier backup is replaced, and one with the same content serves again.
 */
export function keepBackup(path: string, next: Uint8Array): string | undefined {
  const present = readFileSync(path);
  if (present.equals(next) || !mayBeEdited(path, present)) return undefined;
  for (let count = 1; ; count++) {
    const backup = `${path}${count > 1 ? `.${count}` : ''}.bak`;
    const existing = lstatSync(backup, { throwIfNoEntry: false });
    if (!existing) copyFileSync(path, backup, constants.COPYFILE_EXCL);
    if (!existing || (existing.isFile() && readFileSync(backup).equals(present))) return backup;
  }
}
