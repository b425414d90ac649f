// Standard output and standard error. A failure of either stops no work, and loses no file.
import { fstatSync, writeFileSync } from 'node:fs';
import { BAD_INPUT, reasonOf } from './failure';

export const STANDARD_OUTPUT = 1;

let isCutShort = false;

function cutShort(error: NodeJS.ErrnoException): void {
  // A reader such as `head` closes the pipe on purpose, and needs no message.
  if (!isCutShort && error.code !== 'EPIPE') {
    process.stderr.write(`error: Standard output is cut short: ${reasonOf(error)}.\n`);
  }
  isCutShort = true;
}

export function watchStreams(): void {
  process.stdout.on('error', cutShort);
  // With standard error closed, there is nowhere to say so.
  process.stderr.on('error', () => {});
  process.on('exit', () => {
    if (isCutShort) process.exitCode = BAD_INPUT;
  });
}

export function writeStandardOutput(content: string | Uint8Array): void {
  if (isCutShort) return;
  if (!fstatSync(STANDARD_OUTPUT).isFile()) return void process.stdout.write(content);
  try {
    // To a file, process.stdout takes a write that a full disk has cut short for a whole one.
    writeFileSync(STANDARD_OUTPUT, content);
  } catch (error) {
    cutShort(error as NodeJS.ErrnoException);
  }
}
