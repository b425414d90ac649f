import { LIMITS } from '../../common/limits';
import { Fatal } from './diagnostics';

/**
 * What a UTF-8 micro sign turns into in a deck that also has Windows-1252 lines, as from a pasted
 * model. SPICE would take it for a unit, and read `4.7µ` as 4.7.
 */
const GARBLED_MICRO = /Âµ|Î¼/g;
/** The same for the two signs of the ohm, which would get their line refused. */
const GARBLED_OHM = /Î©|â[„\u0084]¦/g;

export function linesOf(source: string): string[] {
  if (source.length > LIMITS.fileBytes) {
    const limit = LIMITS.fileBytes / 2 ** 20;
    throw new Fatal(`The file is larger than the limit of ${limit} MB.`, 'unreadable');
  }
  // Some editors pad the end of a file with zeros.
  const lines = source
    .replace(/^\ufeff/, '')
    .replace(GARBLED_MICRO, 'µ')
    .replace(GARBLED_OHM, 'Ω')
    .split(/\r\r?\n|\r|\n/);
  const binary = lines.findIndex((line) => /\0[^\0]/.test(line));
  if (binary < 0) return lines;
  throw new Fatal(`The file is not text: line ${binary + 1} has a zero byte in it.`, 'unreadable');
}
