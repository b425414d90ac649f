import { cached } from '@/lib/schematic/cached';
import type { Schematic, WireEnd } from '@/lib/schematic/document';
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
  const stays = (end: WireEnd): boolean =>
    'junction' in end
      ? preview.junctions[end.junction] === doc.junctions[end.junction]
      : preview.parts[end.part] === doc.parts[end.part];
  const wires = new Set<string>();
  for (const id in preview.wires) {
    const wire = preview.wires[id];
    if (wire !== doc.wires[id] || !stays(wire.from) || !stays(wire.to)) wires.add(id);
  }
  for (const id in doc.wires) if (!Object.hasOwn(preview.wires, id)) wires.add(id);
  const parts = Object.keys(preview.parts).filter((id) => preview.parts[id] !== doc.parts[id]);
  return { parts, wires };
});

export const carriedIn = ({ preview }: EditorState): Carried =>
  preview ? changesIn(preview) : NOTHING_CARRIED;
