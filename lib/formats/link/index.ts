import { deflate, Inflate } from 'pako';
import type { Schematic } from '../../schematic/document';
import { MOST_BYTES, readProject, writeProject } from '../../schematic/file';
import { ProjectError } from '../../schematic/project-error';

/** `#project=LENGTH.DATA`: the project file, through zlib, in base64url of that many characters. */
const PREFIX = 'project=';

const damaged = (): ProjectError =>
  new ProjectError('The link is damaged: some of its characters have changed. Ask for it again.');

/** What follows the `#` of a link to this project. */
export function linkFragment(schematic: Schematic): string {
  const packed = deflate(writeProject(schematic), { level: 9 });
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

/** It stops at the size limit, since a short link can inflate a thousandfold. */
function inflate(packed: Uint8Array): Uint8Array {
  const stream = new Inflate();
  let size = 0;
  stream.onData = (chunk) => {
    size += chunk.length;
    if (size > MOST_BYTES) {
      throw new ProjectError(`The link holds more than the limit of ${MOST_BYTES / 1e6} MB.`);
    }
    stream.chunks.push(chunk);
  };
  // This fails too if the checksum is wrong, or if the data ends early.
  if (!stream.push(packed, true)) throw damaged();
  return stream.result;
}

/** Opens a whole link, or its fragment with the `#`. Throws a ProjectError. */
export function readLink(link: string): Schematic {
  if (!isProjectLink(link)) throw new ProjectError('This is not a link to a Backlit project.');
  // A link is always UTF-8, since `linkFragment` wrote it.
  return readProject(new TextDecoder().decode(inflate(packedBytes(link))));
}
