import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { ProjectError } from '../../schematic/project-error';
import { isProjectLink, linkFragment, readLink } from '.';
import { examples } from '../../../examples';
import { writeProject } from '../../schematic/file';

const project = examples[0].open();
const LINK = `https://example.test/tools/#${linkFragment(project)}`;

function linkTo(content: string | Uint8Array): string {
  const data = deflateSync(content).toString('base64url');
  return `#project=${data.length}.${data}`;
}

test('the data is plain zlib in base64url', () => {
  expect(readLink(linkTo(writeProject(project)))).toEqual(project);
});

test('a link opens that fflate packed, as it did those of the first release', () => {
  const packed = zlibSync(Buffer.from(writeProject(project)), { level: 9 });
  const data = Buffer.from(packed).toString('base64url');
  expect(readLink(`#project=${data.length}.${data}`)).toEqual(project);
});

test('a link whose checksum is wrong or missing is damaged', () => {
  const packed = deflateSync(writeProject(project));
  const wrong = Buffer.from(packed.map((byte, at) => (at === packed.length - 1 ? ~byte : byte)));
  for (const bytes of [wrong, packed.subarray(0, -4)]) {
    const data = bytes.toString('base64url');
    expect(() => readLink(`#project=${data.length}.${data}`)).toThrow('damaged');
  }
});

test.each([
  ['wrapped', LINK.replace(/.{72}/g, '$&\r\n')],
  ['escaped', LINK.replace('=', '%3D').replaceAll('_', '%5f')],
  ['in a sentence', `${LINK}).`],
])('a link opens when it comes %s', (_, link) => expect(readLink(link)).toEqual(project));

test('a link cut short anywhere says so', () => {
  for (let end = LINK.indexOf('#') + 2; end < LINK.length; end++) {
    expect(() => readLink(LINK.slice(0, end))).toThrow('cut short');
  }
});

test('an address with no fragment, or another, is not a link to a project', () => {
  expect(['https://example.test/p', '#', '#scope'].filter(isProjectLink)).toEqual([]);
});

test('a link that inflates past the limit is refused', () => {
  expect(() => readLink(linkTo(Buffer.alloc(40e6, ' ')))).toThrow('limit of 20 MB');
});

test('a damaged link is refused in words, or else gives the very same project', () => {
  const place = fc.integer({ min: LINK.indexOf('#') + 1, max: LINK.length - 1 });
  const property = fc.property(place, fc.nat(3), fc.string(), (at, removed, added) => {
    let opened;
    try {
      opened = readLink(LINK.slice(0, at) + added + LINK.slice(at + removed));
    } catch (error) {
      return void expect(error).toBeInstanceOf(ProjectError);
    }
    expect(opened).toEqual(project);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test('any bytes in a link are refused in words', () => {
  const property = fc.property(fc.uint8Array({ size: 'medium' }), (bytes) => {
    const data = Buffer.from([0x78, 0xda, ...bytes]).toString('base64url');
    expect(() => readLink(`#project=${data.length}.${data}`)).toThrow(ProjectError);
    expect(() => readLink(linkTo(bytes))).toThrow(ProjectError);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
