import { cached } from '@/lib/schematic/cached';
import type { Schematic } from '@/lib/schematic/document';
import { wireLine } from '@/lib/schematic/geometry';
import { useEditor, type EditorState } from '@/components/state/editor';

/**
 * The ids of what the gesture under way has moved, added or removed. React Flow goes through every
 * node and edge when any one changes, so it shows only what is at rest, and our layers draw these.
 */
interface Carried {
  readonly parts: readonly string[];
  readonly wires: ReadonlySet<string>;
}

const NOTHING_CARRIED: Carried = { parts: [], wires: new Set() };

const changesIn = cached((preview: Schematic): Carried => {
  const { doc } = useEditor.getState();
  const wires = new Set(Object.keys(preview.wires).filter((id) => !Object.hasOwn(doc.wires, id)));
  for (const id in doc.wires) {
    const kept =
      Object.hasOwn(preview.wires, id) &&
      wireLine(preview, preview.wires[id]) === wireLine(doc, doc.wires[id]);
    if (!kept) wires.add(id);
  }
  const parts = Object.keys(preview.parts).filter((id) => preview.parts[id] !== doc.parts[id]);
  return { parts, wires };
});

export const carriedIn = ({ preview }: EditorState): Carried =>
  preview ? changesIn(preview) : NOTHING_CARRIED;
