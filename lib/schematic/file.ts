import type * as z from 'zod';
import { catalogue, definitionOf } from '../parts/catalogue';
import { readParam } from '../parts/kit/values';
import type { Part, Schematic, WireEnd } from './document';
import { symbolOf } from './geometry';
import { decodeText, findJsonFlaw, isObject, oneLine, orderedEntries, type Json } from './json';
import { migrate } from './migrations';
import { asKeyword, asNumber, FORMAT, projectSchema, VERSION } from './schema';

export const PROJECT_EXTENSION = '.backlit.json';
export const MOST_BYTES = 20e6;
export const MOST_PARTS = 5000;

/** A file that cannot be opened. The message gives the place and the cause. */
export class ProjectError extends Error {
  override name = 'ProjectError';
}

export function checkFileSize(bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  const megabytes = Math.ceil(bytes / 1e5) / 10;
  throw new ProjectError(`The file is ${megabytes} MB; the limit is ${MOST_BYTES / 1e6} MB.`);
}

/** JSON from a file of any usual encoding. Throws a ProjectError. */
export function parseJson(source: string | Uint8Array): unknown {
  checkFileSize(source.length);
  const text = (typeof source === 'string' ? source : decodeText(source)).replace(/^\uFEFF/, '');
  if (text.trim() === '') throw new ProjectError('The file is empty.');
  const flaw = findJsonFlaw(text);
  if (flaw) throw new ProjectError(flaw);
  return JSON.parse(text);
}

function upToDate(file: unknown): Json {
  if (!isObject(file) || asKeyword(file.format) !== FORMAT) {
    throw new ProjectError(`This is not a Backlit project: it has no "format": "${FORMAT}".`);
  }
  const version = asNumber(file.version);
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    throw new ProjectError('version: expected a whole number, 1 or more.');
  }
  if (version > VERSION) {
    throw new ProjectError(
      `This project was saved by a newer Backlit (format ${version}; this one reads up to ${VERSION}). Update Backlit to open it.`,
    );
  }
  return migrate({ ...file, format: FORMAT }, version);
}

function explain(file: Json, { path, message }: z.core.$ZodIssue): string {
  const part = path[0] === 'parts' && isObject(file.parts) && file.parts[String(path[1])];
  const ref = isObject(part) && Array.isArray(part.refs) && part.refs[0];
  const place = path.map(String).join('.') + (typeof ref === 'string' ? ` (${ref})` : '');
  return `${place}: ${message.replace(/^Invalid (input|option): /, '').replace('received undefined', 'but it is missing')}.`;
}

const sameName = (a: string, b: string): boolean =>
  a.trim().toLowerCase() === b.trim().toLowerCase();

/** Brings what a person may have typed, such as `"Resistance": "4k7"`, to its stored form. */
function tidyPart(id: string, part: Part): void {
  const definition =
    definitionOf(part.type) ?? catalogue.find((known) => sameName(known.id, part.type));
  if (!definition) return;
  part.type = definition.id;
  const values: Part['values'] = {};
  for (const [typed, value] of Object.entries(part.values)) {
    const name = Object.keys(definition.params).find((known) => sameName(known, typed));
    const place = `parts.${id}.values.${typed}${part.refs[0] ? ` (${part.refs[0]})` : ''}`;
    if (name && Object.hasOwn(values, name)) throw new ProjectError(`${place}: it is given twice.`);
    const param = name ? definition.params[name] : undefined;
    if (param?.type === 'text') values[name ?? typed] = String(value);
    else if (param && typeof value === 'string') {
      const read = readParam(param, value);
      if (!read.ok) throw new ProjectError(`${place}: ${read.message}`);
      values[name ?? typed] = read.value;
    } else values[name ?? typed] = value;
  }
  part.values = values;
}

function resolveEnds({ parts, wires, junctions }: Schematic): void {
  const pinsByPart = new Map(Object.entries(parts).map(([id, part]) => [id, symbolOf(part).pins]));
  const resolve = (place: string, end: WireEnd): void => {
    if ('junction' in end) {
      if (Object.hasOwn(junctions, end.junction)) return;
      throw new ProjectError(`${place}: there is no junction "${end.junction}".`);
    }
    const pins = pinsByPart.get(end.part);
    if (!pins) throw new ProjectError(`${place}: there is no part "${end.part}".`);
    const part = parts[end.part];
    // An unknown part, or a model that cannot be read, has no pins to go by.
    if (pins.length === 0) return;
    const pin = pins.find(({ name }) => sameName(name, end.pin));
    if (!pin) {
      const names = pins.map(({ name }) => name).join(', ');
      const owner = part.refs[0] ?? part.type;
      throw new ProjectError(`${place}: ${owner} has no pin "${end.pin}". Its pins are ${names}.`);
    }
    end.pin = pin.name;
  };
  for (const [id, wire] of Object.entries(wires)) {
    resolve(`wires.${id}.from`, wire.from);
    resolve(`wires.${id}.to`, wire.to);
  }
}

/** Checks and migrates a project that is already parsed. Throws a ProjectError. */
export function projectFromJson(json: unknown): Schematic {
  const file = upToDate(json);
  const count = isObject(file.parts) ? Object.keys(file.parts).length : 0;
  if (count > MOST_PARTS) {
    throw new ProjectError(`The project has ${count} parts; the limit is ${MOST_PARTS}.`);
  }
  const parsed = projectSchema.safeParse(file);
  if (!parsed.success) throw new ProjectError(explain(file, parsed.error.issues[0]));
  const schematic: Schematic & Json = parsed.data;
  delete schematic.format;
  delete schematic.version;
  for (const [id, part] of Object.entries(schematic.parts)) tidyPart(id, part);
  resolveEnds(schematic);
  return schematic;
}

/** Opens a `.backlit.json` file of any version up to this one. Throws a ProjectError. */
export const readProject = (source: string | Uint8Array): Schematic =>
  projectFromJson(parseJson(source));

const FIELD_ORDER = [
  ...['type', 'refs', 'x', 'y', 'turns', 'mirrored', 'values', 'label', 'noConnect'],
  ...['from', 'to', 'corners', 'part', 'pin', 'stop', 'mode', 'ambient'],
];

/** One line for each part, wire, probe or setting, in a fixed order: an edit changes only its own line. */
export function writeProject(schematic: Schematic): string {
  const block = (open: string, lines: string[], close: string): string =>
    lines.length > 0 ? `${open}\n    ${lines.join(',\n    ')}\n  ${close}` : open + close;
  const section = (value: unknown): string => {
    if (Array.isArray(value)) {
      return block(
        '[',
        value.map((item) => oneLine(item, FIELD_ORDER)),
        ']',
      );
    }
    if (!isObject(value)) return oneLine(value, FIELD_ORDER);
    const lines = orderedEntries(value, FIELD_ORDER).map(
      ([key, item]) => `${JSON.stringify(key)}: ${oneLine(item, FIELD_ORDER)}`,
    );
    return block('{', lines, '}');
  };
  const file = { ...schematic, format: FORMAT, version: VERSION };
  const sections = orderedEntries(file, Object.keys(projectSchema.shape)).map(
    ([key, value]) => `  ${JSON.stringify(key)}: ${section(value)}`,
  );
  return `{\n${sections.join(',\n')}\n}\n`;
}
