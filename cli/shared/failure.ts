import { BAD_ARGUMENT, type Diagnostic } from '../../lib/netlist/core/diagnostic';

/** Exit status: the circuit has errors or no solution. */
export const NO_SOLUTION = 1;
/** Exit status: bad arguments or an unreadable file. */
export const BAD_INPUT = 2;

/** Ends a command. With no message, the reasons have been printed already. */
export class Failure extends Error {
  constructor(
    readonly status: typeof NO_SOLUTION | typeof BAD_INPUT,
    message = '',
  ) {
    super(message);
  }
}

/** Ends a command whose errors have been printed. */
export const failureOf = (diagnostics: readonly Diagnostic[]): Failure =>
  new Failure(diagnostics.some(({ code }) => code === BAD_ARGUMENT) ? BAD_INPUT : NO_SOLUTION);

const REASONS = new Map([
  ['ENOENT', 'there is no such file or folder'],
  ['ENOTDIR', 'a part of the path is not a folder'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'permission is denied'],
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['EDQUOT', 'the disk quota is used up'],
  ['EFBIG', 'the limit on a file’s size is reached'],
]);

/** Why the system refused to read or write. */
export const reasonOf = ({ code = '', message }: NodeJS.ErrnoException): string =>
  REASONS.get(code) ?? message;
