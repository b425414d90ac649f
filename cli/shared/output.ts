// Writes a command's files so that none of the user's work is lost.
import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { keepBackup } from './backup';
import { BAD_INPUT, Failure } from './failure';
import { attempt, identityOf, inputNamed } from './files';
import { holdingSignals } from './interrupt';
import { printError } from './print';
import { STANDARD_OUTPUT, writeStandardOutput } from './streams';

/** What a path stands for, whatever its spelling. A device or a pipe, which may be shared, has none. */
function targetOf(path: string): string | undefined {
  const existing =
    path === '-'
      ? fstatSync(STANDARD_OUTPUT, { bigint: true })
      : statSync(path, { bigint: true, throwIfNoEntry: false });
  if (existing?.isDirectory()) {
    throw new Failure(BAD_INPUT, `Cannot write ${path}: it is a folder.`);
  }
  if (path !== '-') accessSync(existing ? path : dirname(path), constants.W_OK);
  if (!existing) return join(realpathSync(dirname(path)), basename(path));
  return existing.isFile() ? identityOf(existing) : undefined;
}

const nameOf = (path: string): string => (path === '-' ? 'Standard output' : path);

/**
 * Refuses, before any long work, an output that cannot be written, that the command has read, or
 * that is another of the outputs. "-" is standard output.
 */
export function checkOutputs(paths: readonly (string | undefined)[]): void {
  const taken = new Map<string, string>();
  for (const path of paths.filter((each) => each !== undefined)) {
    const target = attempt('write', path, () => targetOf(path));
    if (target === undefined) continue;
    const [input, other] = [inputNamed(target), taken.get(target)];
    if (input !== undefined) {
      throw new Failure(BAD_INPUT, `${nameOf(path)} is ${input}. Give the output another name.`);
    }
    if (other !== undefined) {
      const file = other === '-' ? path : other;
      throw new Failure(BAD_INPUT, `Two outputs go to the same file, ${file}. Give each its own.`);
    }
    taken.set(target, path);
  }
}

function replaceFile(path: string, content: Uint8Array): void {
  const existing = statSync(path, { throwIfNoEntry: false });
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
    const backup = existing && keepBackup(target, content);
    if (backup) printError(`note: The earlier ${path} is kept as a backup: ${backup}`);
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes a whole file or none of it. "-" is standard output. */
export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  if (path === '-') return writeStandardOutput(content);
  checkOutputs([path]);
  // A device or a pipe cannot be replaced, only written to.
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
    return attempt('write', path, () => writeFileSync(path, content));
  }
  await holdingSignals(() => attempt('write', path, () => replaceFile(path, Buffer.from(content))));
}
