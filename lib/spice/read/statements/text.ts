import { LIMITS } from '../../limits';
import { Fatal } from './diagnostics';

/** LTspice writes UTF-16 with no byte order mark; the zero bytes give it away. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= head.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeNarrow(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\ufffd')) return text;
  // A Latin-1 model pasted into a UTF-8 deck leaves both in one file, so each line decides.
  const [lines, latin] = [text.split('\n'), new TextDecoder('latin1').decode(bytes).split('\n')];
  return lines.map((line, index) => (line.includes('\ufffd') ? latin[index] : line)).join('\n');
}

/** A deck's text, from UTF-8, UTF-16 or Latin-1. */
export function decodeDeck(source: Uint8Array | string): string {
  if (typeof source === 'string') return source.replace(/^\ufeff/, '');
  const wide = wideEncoding(source);
  return wide ? new TextDecoder(wide).decode(source) : decodeNarrow(source);
}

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
