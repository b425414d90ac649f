import { strToU8, Unzlib, zlibSync } from 'fflate';
import type { Schematic } from '../../schematic/document';
import { MOST_BYTES, readProject, writeProject } from '../../schematic/file';
import { ProjectError } from '../../schematic/project-error';

/** `#project=LENGTH.DATA`: the project file, through zlib, in base64url of that many characters. */
const PREFIX = 'project=';
/** Deflate expands at most 1,032-fold, so a slice overshoots the limit by little. */
const SLICE = 4096;

const damaged = (): ProjectError =>
  new ProjectError('The link is damaged: some of its characters have changed. Ask for it again.');

/** What follows the `#` of a link to this project. */
export function linkFragment(schematic: Schematic): string {
  const packed = zlibSync(strToU8(writeProject(schematic)), { level: 9 });
  const data = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
  return `${PREFIX}${data.length}.${data}`;
}

/** Mail programs wrap long lines, and escape characters. */
const fragmentOf = (link: string): string =>
  link
    .slice(link.indexOf('#') + 1)
    .replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\s/g, '');

/** True too for a link that is cut short, so that it gets its message. */
export function isProjectLink(link: string): boolean {
  const fragment = link.includes('#') ? fragmentOf(link) : '';
  return fragment !== '' && PREFIX.startsWith(fragment.slice(0, PREFIX.length));
}

function packedBytes(link: string): Uint8Array {
  const rest = fragmentOf(link).slice(PREFIX.length);
  const [, length, data] = /^(\d+)\.(.*)$/.exec(rest) ?? [];
  if (data === undefined && !/^\d*$/.test(rest)) throw damaged();
  if (data === undefined || data.length < Number(length)) {
    const share = data ? `: it has ${data.length} of its ${length} characters` : '';
    throw new ProjectError(`The link was cut short${share}. Ask for it again, or for the file.`);
  }
  try {
    // What follows the data, such as a sentence's full stop, is no part of the link.
    const base64 = data.slice(0, Number(length)).replaceAll('-', '+').replaceAll('_', '/');
    return Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  } catch {
    throw damaged();
  }
}

/** Zlib's checksum, which fflate writes but does not test. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (const byte of bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return high * 65536 + low;
}

function inflate(packed: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const stream = new Unzlib((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  try {
    for (let at = 0; at < packed.length && size <= MOST_BYTES; at += SLICE) {
      stream.push(packed.subarray(at, at + SLICE), at + SLICE >= packed.length);
    }
  } catch {
    throw damaged();
  }
  if (size > MOST_BYTES) {
    throw new ProjectError(`The link holds more than the limit of ${MOST_BYTES / 1e6} MB.`);
  }
  const bytes = new Uint8Array(size);
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  const checksum = packed.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0);
  if (adler32(bytes) !== checksum) throw damaged();
  return bytes;
}

/** Opens a whole link, or its fragment with the `#`. Throws a ProjectError. */
export function readLink(link: string): Schematic {
  if (!isProjectLink(link)) throw new ProjectError('This is not a link to a Backlit project.');
  return readProject(inflate(packedBytes(link)));
}
