import { decodeLines } from '../../../text/decode';
import { LIMITS } from '../../limits';
import { Fatal } from './diagnostics';

export const decodeDeck = (source: Uint8Array | string): string =>
  typeof source === 'string' ? source.replace(/^\ufeff/, '') : decodeLines(source);

export function linesOf(source: Uint8Array | string): string[] {
  if (source.length > LIMITS.fileBytes) {
    const limit = LIMITS.fileBytes / 2 ** 20;
    throw new Fatal(`The file is larger than the limit of ${limit} MB.`, 'unreadable');
  }
  // Some editors pad the end of a file with zeros.
  const lines = decodeDeck(source).split(/\r\r?\n|\r|\n/);
  const binary = lines.findIndex((line) => /\0[^\0]/.test(line));
  if (binary < 0) return lines;
  throw new Fatal(`The file is not text: line ${binary + 1} has a zero byte in it.`, 'unreadable');
}
