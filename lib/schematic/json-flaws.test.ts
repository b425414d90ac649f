import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findJsonFlaw } from './json-flaws';

test.each([
  ['{"a": 1, "a": 2}', 'Line 1, column 13: "a" is given twice.'],
  ['{"a": 1, "\\u0061": 2}', 'Line 1, column 18: "a" is given twice.'],
  ['[{"__proto__": 1}]', 'Line 1, column 14: "__proto__" cannot be an id or a field.'],
  ['{"a": "b\n}', 'Line 1, column 9: expected a closing quotation mark, but found "\\n".'],
  ['{\r\n"a" 1}', 'Line 2, column 5: expected ":", but found "1".'],
  ['[1,]', 'Line 1, column 4: expected a value, but found "]".'],
  ['{"a": "C:\\decks"}', 'Line 1, column 7: this text has a lone backslash'],
  ['{} // note', 'Line 1, column 4: expected'],
  ['{"a": tr', 'Line 1, column 9: the file ends too soon'],
  ['{"a":'.repeat(1e5), 'nested too deeply'],
])('%#: a flaw has its place and its cause', (text, message) => {
  expect(findJsonFlaw(text)).toContain(message);
});

test('two objects may have the same name in them', () => {
  expect(findJsonFlaw('{"a": {"a": 1, "b": [{"b": 2}]}, "b": 3}')).toBeUndefined();
});

test('a text has a flaw exactly if JSON.parse refuses it', () => {
  const pieces = [...'{}[],:" \t\n\v\f\u00a0\u2028\\/*-+.01eu', 'true', 'null', '"b"'];
  const parses = (text: string): boolean => {
    try {
      JSON.parse(text);
      return true;
    } catch {
      return false;
    }
  };
  const whole = '{"a": [1.5e3, "x\\n", null]}';
  const edits = [fc.nat(whole.length), fc.nat(2), fc.constantFrom(...pieces)] as const;
  const property = fc.property(...edits, (at, removed, piece) => {
    const text = whole.slice(0, at) + piece + whole.slice(at + removed);
    expect(findJsonFlaw(text) === undefined).toBe(parses(text));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
