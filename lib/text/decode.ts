/**
 * Bytes become text here and nowhere else. The library that detects the encoding is a megabyte, so
 * the readers take text, and the page imports this file only when a file is opened.
 */
import { chardet } from 'jschardet';

/** The encodings that we open: the library's name for each, and `TextDecoder`'s. */
const ENCODINGS = new Map([
  ['ascii', 'utf-8'],
  ['utf-8', 'utf-8'],
  ['utf-16-le', 'utf-16le'],
  ['utf-16-be', 'utf-16be'],
  ['cp1252', 'windows-1252'],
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

/** The text of a file in UTF-8, UTF-16 or Windows-1252, without its byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const { encoding } = chardet.detect(sampleOf(bytes), {
    includeEncodings: ENCODINGS.keys(),
    // The only µ may be on the last line.
    maxBytes: bytes.length + 1,
    compatNames: false,
  });
  return new TextDecoder(ENCODINGS.get(encoding ?? '')).decode(bytes);
}
