import { LIMITS } from '../../common/limits';
import { Fatal } from './diagnostics';

export function linesOf(source: string): string[] {
  if (source.length > LIMITS.fileBytes) {
    const limit = LIMITS.fileBytes / 2 ** 20;
    throw new Fatal(`The file is larger than the limit of ${limit} MB.`, 'unreadable');
  }
  // Some editors pad the end of a file with zeros.
  const lines = source.replace(/^\ufeff/, '').split(/\r\r?\n|\r|\n/);
  const binary = lines.findIndex((line) => /\0[^\0]/.test(line));
  if (binary < 0) return lines;
  throw new Fatal(`The file is not text: line ${binary + 1} has a zero byte in it.`, 'unreadable');
}
