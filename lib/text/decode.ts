/**
 * Bytes become text here and nowhere else. The library that detects the encoding is a megabyte, so
 * the readers take text, and the page imports this file only when a file is opened.
 */
import { chardet } from 'jschardet';

const WINDOWS = 'windows-1252';

/** The encodings that we open: the library's name for each, and `TextDecoder`'s. */
const ENCODINGS = new Map([
  ['utf-8', 'utf-8'],
  ['utf-16-le', 'utf-16le'],
  ['utf-16-be', 'utf-16be'],
  ['cp1252', WINDOWS],
]);

const LETTER = 'A'.charCodeAt(0);

/**
 * The library expects prose. It takes a deck that starts with "BM6101" for a bitmap, swaps the bytes
 * of UTF-16 that starts with a row of dashes, and takes a file that an editor has padded with zeros
 * for UTF-16. So it is shown printable ASCII as one letter, and no padding.
 */
const sampleOf = (bytes: Uint8Array): Uint8Array =>
  bytes
    .subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1)
    .map((byte) => (byte >= 0x20 && byte < 0x7f ? LETTER : byte));

function encodingOf(bytes: Uint8Array): string {
  const sample = sampleOf(bytes);
  const { encoding } = chardet.detect(sample, {
    includeEncodings: ENCODINGS.keys(),
    // The only µ may be on the last line.
    maxBytes: Math.max(sample.length, 1),
    compatNames: false,
  });
  // A binary file has no encoding. It gets a character for each byte, and its reader refuses it.
  return ENCODINGS.get(encoding ?? '') ?? WINDOWS;
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte order mark. */
export const decodeText = (bytes: Uint8Array): string =>
  new TextDecoder(encodingOf(bytes)).decode(bytes);

/**
 * The same for a SPICE deck, where a Windows-1252 model is often pasted among UTF-8 lines. The
 * library is given each line, since `4.7µ` in the wrong encoding would be read as 4.7.
 */
export function decodeLines(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (encoding !== WINDOWS || /\0[^\0]/.test(text)) return text;
  // A call takes most of a millisecond, so lines that differ only in their ASCII share one.
  const decoders = new Map<string, TextDecoder>();
  return text.replace(/[^\0\n]+\n?/g, (line, start: number) => {
    if (/^\p{ASCII}*$/u.test(line)) return line;
    const lineBytes = bytes.subarray(start, start + line.length);
    const key = line.replace(/\p{ASCII}+/gu, ' ');
    const decoder = decoders.get(key) ?? new TextDecoder(encodingOf(lineBytes));
    decoders.set(key, decoder);
    return decoder.decode(lineBytes);
  });
}
