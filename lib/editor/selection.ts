import type { Box } from '../parts/kit/symbol';
import type { Schematic } from '../schematic/document';
import { outlineOf, wirePoints } from '../schematic/geometry';
import { boxAround, contains, cornersOf, overlap, segmentsOf, union } from '../schematic/plane';
import { noteBox, titleBlockBox, type Hit } from '../schematic/sheet-contents';

export const COLLECTIONS = ['parts', 'wires', 'junctions', 'notes'] as const;
export type Collection = (typeof COLLECTIONS)[number];

/** Ids, by kind. */
export type Selection = Readonly<Record<Collection, readonly string[]>> & {
  readonly titleBlock?: boolean;
};

export const NOTHING: Selection = { parts: [], wires: [], junctions: [], notes: [] };

const selectionFrom = (
  ids: (collection: Collection) => readonly string[],
  titleBlock: boolean | undefined,
): Selection => ({
  parts: ids('parts'),
  wires: ids('wires'),
  junctions: ids('junctions'),
  notes: ids('notes'),
  ...(titleBlock && { titleBlock }),
});

export const sizeOf = (selection: Selection): number =>
  COLLECTIONS.reduce((sum, kind) => sum + selection[kind].length, selection.titleBlock ? 1 : 0);

export const everything = (doc: Schematic): Selection =>
  selectionFrom((kind) => Object.keys(doc[kind]), doc.titleBlock !== undefined);

export const combined = (a: Selection, b: Selection): Selection =>
  selectionFrom((kind) => [...new Set([...a[kind], ...b[kind]])], a.titleBlock || b.titleBlock);

export const without = (a: Selection, b: Selection): Selection =>
  selectionFrom((kind) => {
    const dropped = new Set(b[kind]);
    return a[kind].filter((id) => !dropped.has(id));
  }, a.titleBlock && !b.titleBlock);

export const includes = (whole: Selection, some: Selection): boolean =>
  sizeOf(without(some, whole)) === 0;

/** The same selection, unless some of it is no longer in the document. */
export function surviving(selection: Selection, doc: Schematic): Selection {
  const left = selectionFrom(
    (kind) => selection[kind].filter((id) => Object.hasOwn(doc[kind], id)),
    selection.titleBlock && doc.titleBlock !== undefined,
  );
  return sizeOf(left) === sizeOf(selection) ? selection : left;
}

/** A pin or a label stands for its part. */
export function selectionAt(hit: Hit | undefined): Selection {
  if (!hit) return NOTHING;
  if (hit.kind === 'title-block') return { ...NOTHING, titleBlock: true };
  const kind = hit.kind === 'pin' || hit.kind === 'label' ? 'part' : hit.kind;
  return { ...NOTHING, [`${kind}s`]: [hit.id] };
}

/** The boxes that an item fills: one, or one for each segment of a wire. */
function boxesOf(doc: Schematic, kind: Collection, id: string): Box[] {
  if (kind === 'parts') return [outlineOf(doc.catalogue, doc.parts[id])];
  if (kind === 'notes') return [noteBox(doc.notes[id])];
  if (kind === 'junctions') return [boxAround([doc.junctions[id]])];
  const points = wirePoints(doc, doc.wires[id]);
  return points.length > 1 ? segmentsOf(points).map(boxAround) : [boxAround(points)];
}

/** What lies wholly inside a box, or all that it touches. */
export function selectionIn(doc: Schematic, box: Box, rule: 'inside' | 'touching'): Selection {
  const taken = (boxes: Box[]): boolean =>
    rule === 'inside'
      ? boxes.flatMap(cornersOf).every((corner) => contains(box, corner))
      : boxes.some((other) => overlap(box, other));
  const title = titleBlockBox(doc);
  return selectionFrom(
    (kind) => Object.keys(doc[kind]).filter((id) => taken(boxesOf(doc, kind, id))),
    title && taken([title]),
  );
}

export function boxOfSelection(doc: Schematic, selection: Selection): Box {
  const title = selection.titleBlock && titleBlockBox(doc);
  const boxes = COLLECTIONS.flatMap((kind) =>
    selection[kind].flatMap((id) => boxesOf(doc, kind, id)),
  );
  return union(title ? [...boxes, title] : boxes);
}
