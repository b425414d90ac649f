import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../text/decode';
import { readProject, writeProject } from './file';
import { migrate } from './migrations';
import { findNets } from './nets';
import { ProjectError } from './project-error';
import { boundsOf } from './sheet-contents';

const FROZEN = readFileSync(new URL('testing/version-1.backlit.json', import.meta.url), 'utf8');

const changed = (from: string, to: string): string => {
  expect(FROZEN).toContain(from);
  return FROZEN.replace(from, to);
};

describe('saving', () => {
  test('a version 1 file opens, and is written back as it was', () => {
    const project = readProject(FROZEN);
    expect(project.parts.p2).toMatchObject({
      refs: ['R1', 'R2'],
      values: { top: 1e4, bottom: 4700 },
    });
    expect(writeProject(project)).toBe(FROZEN);
  });

  test('the order in which things were made does not show', () => {
    const reversed = JSON.parse(FROZEN, (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value,
    );
    expect(writeProject(readProject(JSON.stringify(reversed)))).toBe(FROZEN);
  });

  test.each(['capacitance', 'esr'])('setting one value (%s) changes one line', (name) => {
    const project = readProject(FROZEN);
    project.parts.p3.values[name] = 0.5;
    const [before, after] = [FROZEN, writeProject(project)].map((text) => text.split('\n'));
    expect(after.filter((line, index) => line !== before[index])).toHaveLength(1);
  });

  test('unknown parts and fields are kept whole, and their wires still join', () => {
    const text = changed('"type": "capacitor"', '"type": "flux-gate"')
      .replace('"capacitance": 0.000001 }', '"gain": 3 }, "extra": [1, { "a": null }]')
      .replace('\n  ]\n}', '\n  ],\n  "zeta": true\n}');
    const project = readProject(text);
    expect(writeProject(project)).toBe(text);
    expect(findNets(project).named('OUT')!.pins).toContainEqual({ part: 'p3', pin: '2' });
  });

  test('any text survives as text', () => {
    const texts = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.constantFrom('__proto__', 'a"b)\n=1+1'),
    );
    const property = fc.property(texts, (text) => {
      const project = readProject(FROZEN);
      project.title = project.notes.n1.text = project.parts.p5.values.name = text;
      expect(readProject(decodeText(Buffer.from(writeProject(project))))).toEqual(project);
    });
    fc.assert(property, { seed: 1 });
  });

  test('migration takes the steps from the file’s version on', () => {
    const steps = [
      (file) => ({ ...file, log: `${file.log}a` }),
      (file) => ({ ...file, log: `${file.log}b` }),
    ];
    expect(migrate({ log: '' }, 1, steps)).toEqual({ log: 'ab', version: 3 });
    expect(migrate({ log: '' }, 2, steps)).toEqual({ log: 'b', version: 3 });
  });
});

test.each([
  ['a byte order mark', Buffer.from(`\uFEFF${FROZEN}`)],
  ['a byte order mark in a string', `\uFEFF${FROZEN}`],
  ['CRLF', FROZEN.replaceAll('\n', '\r\n')],
  ['UTF-16 LE', Buffer.from(`\uFEFF${FROZEN}`, 'utf16le')],
  ['UTF-16 LE with no mark', Buffer.from(FROZEN, 'utf16le')],
  ['UTF-16 BE', Buffer.from(`\uFEFF${FROZEN}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(FROZEN, 'latin1')],
  ['a typed value', changed('"bottom": 4700', '"Bottom": " 4K7 "')],
  ['a typed stop time', changed('"stop": 0.05', '"stop": "50 ms"')],
  ['a mode in capitals', changed('"switching"', '"Switching"')],
  ['the format in capitals', changed('"backlit"', '" Backlit "')],
  ['every number in quotes', FROZEN.replace(/": (-?[\d.e-]+)/g, '": "$1"')],
  ['a type in capitals', changed('"divider"', '"Divider"')],
  ['a pin in lower case', changed('"TAP"', '"tap"')],
  ['absent defaults', changed('"turns": 0, "mirrored": false, ', '')],
])('%s reads as the clean form', (_, source) => {
  const text = typeof source === 'string' ? source : decodeText(source);
  expect(readProject(text)).toEqual(readProject(FROZEN));
});

describe('a file that cannot be opened gives the place and the cause', () => {
  const manyParts = Object.fromEntries(Array.from({ length: 5001 }, (_, n) => [`p${n}`, {}]));
  test.each([
    ['empty', ' ', 'The file is empty.'],
    ['cut short', FROZEN.slice(0, 50), /^Line 4, column 10: .*cut short/],
    [
      'a stray comma',
      changed('"ambient": 40', '"ambient": 40,'),
      /^Line 17, column 3: expected a name/,
    ],
    [
      'a merge conflict',
      changed('  "settings"', '<<<<<<< HEAD\n  "settings"'),
      /^Line 13, column 1: .*"<"/,
    ],
    ['an id given twice', changed('"p10"', '"p1"'), /^Line 24, .*"p1" is given twice/],
    ['__proto__', changed('"p10"', '"__proto__"'), /^Line 24, .*cannot be an id/],
    ['deep nesting', '['.repeat(1e5), /nested too deeply/],
    ['other JSON', '{"name": "x"}', /not a Backlit project/],
    ['newer', changed('"version": 1', '"version": 99'), /newer Backlit \(format 99/],
    ['a wrong type', changed('"x": 160', '"x": "left"'), /^parts\.p3\.x \(C1\): expected number/],
    ['a missing field', changed('"x": 160, ', ''), /^parts\.p3\.x \(C1\): .*missing/],
    [
      'an ambiguous value',
      changed('4700', '"1,000"'),
      /^parts\.p2\.values\.bottom \(R1\): .*1,000/,
    ],
    [
      'no such part',
      changed('"part": "p4"', '"part": "constructor"'),
      /^wires\.w5\.from: there is no part/,
    ],
    [
      'no such pin',
      changed('"TAP"', '"MID"'),
      /^wires\.w6\.from: R1 has no pin "MID"\. Its pins are/,
    ],
    [
      'no such junction',
      changed('"j1": {', '"j2": {'),
      /^wires\.w2\.to: there is no junction "j1"/,
    ],
    ['too large', ' '.repeat(20e6 + 1), /20\.1 MB; the limit is 20 MB/],
    [
      'too many parts',
      JSON.stringify({ format: 'backlit', version: 1, parts: manyParts }),
      /5001 parts/,
    ],
  ])('%s', (_, source, message) => {
    expect(() => readProject(source)).toThrow(message);
  });

  test('a damaged file either opens and can be drawn, or is refused in words', () => {
    const scraps = fc.constantFrom(
      '',
      '0',
      '-1e999',
      '9999999',
      'null',
      '"x"',
      '[]',
      '{}',
      '"',
      ',',
      'true',
    );
    const tokens = FROZEN.split(/("[^"]*"|-?[\d.]+)/);
    const property = fc.property(fc.nat(tokens.length - 1), scraps, (index, scrap) => {
      try {
        const project = readProject(tokens.with(index, scrap).join(''));
        findNets(project);
        expect(boundsOf(project).width).toBeGreaterThan(0);
      } catch (error) {
        if (!(error instanceof ProjectError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});
