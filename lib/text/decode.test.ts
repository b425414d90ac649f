import { describe, expect, test } from 'vitest';
import { decodeText } from './decode';

const wide = (text: string): Buffer => Buffer.from(text, 'utf16le');

const UNICODE: [string, (text: string) => Buffer][] = [
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16 LE', wide],
  ['UTF-16 LE with a mark', (text) => wide(`\ufeff${text}`)],
  ['UTF-16 BE', (text) => wide(text).swap16()],
  ['UTF-16 BE with a mark', (text) => wide(`\ufeff${text}`).swap16()],
];

const DECK = 'V1 in 0 5\nC1 in 0 4.7µ\n.end\n';

const WESTERN = Object.entries({
  'a short file': '{"a":"µ"}',
  'a µ that comes first': `* µ\n${'R1 a b 1k\n'.repeat(30_000)}`,
  'a ° that comes last': `${'R1 a b 1k\n'.repeat(30_000)}* 25 °`,
  "a title that starts as a bitmap's header does": `BM6101 at 25 °C\n${DECK}`,
  'a banner': `*${'-'.repeat(78)}\n`.repeat(12) + DECK,
  'nothing but digits': '4567,8945\n'.repeat(50),
  'padding with zeros': `* title\n${DECK}${'\0'.repeat(16)}`,
});

const OTHER_SCRIPTS = ['Блок питания', '背光电源', 'バックライト', 'مزود الطاقة', 'แหล่งจ่ายไฟ'];

describe('decodeText', () => {
  describe.each(UNICODE)('%s', (_, encode) => {
    test.each(WESTERN)('%s', (_, text) => expect(decodeText(encode(text))).toBe(text));

    test.each(OTHER_SCRIPTS)('a heading of %s', (title) => {
      const text = `* ${title}\n`.repeat(60) + DECK;
      expect(decodeText(encode(text))).toBe(text);
    });
  });

  test.each(WESTERN)('Windows-1252: %s', (_, text) => {
    expect(decodeText(Buffer.from(text, 'latin1'))).toBe(text);
  });

  test('an empty file is an empty text', () => expect(decodeText(new Uint8Array())).toBe(''));

  test('a binary file keeps the zero bytes by which its reader refuses it', () => {
    const png = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10, 0, 0, 0, 13, 0x49, 0x48);
    expect(decodeText(png)).toMatch(/\0[^\0]/);
  });
});
