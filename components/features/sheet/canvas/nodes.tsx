import type { Node, NodeProps } from '@xyflow/react';
import { memo, useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Catalogue } from '@/lib/parts/catalogue';
import type { Box } from '@/lib/parts/kit/symbol';
import { cached, cachedForPart } from '@/lib/schematic/cached';
import type { Part, Schematic } from '@/lib/schematic/document';
import { bodyOf, placedPins } from '@/lib/schematic/geometry';
import { extentOf, labelLines } from '@/lib/schematic/labels';
import { netNameOf } from '@/lib/schematic/nets';
import { centreOf } from '@/lib/schematic/plane';
import { useCatalogue, useEditor, type EditorState } from '@/components/state/editor';
import { PartSymbol, SheetText, type DrawnPart } from './part-symbol';

type PartNode = Node<DrawnPart & { box: Box }, 'part'>;

const LabelledSymbol = memo(function LabelledSymbol({ catalogue, part }: DrawnPart): ReactNode {
  return (
    <>
      <PartSymbol catalogue={catalogue} part={part} />
      {labelLines(catalogue, part).map((line, index) => (
        <SheetText key={index} line={line} className={line.role} />
      ))}
    </>
  );
});

const PartView = memo(function PartView({
  data: { catalogue, part, box },
}: NodeProps<PartNode>): ReactNode {
  const middle = centreOf(bodyOf(catalogue, part));
  return (
    <svg
      className="drawing"
      width={box.width}
      height={box.height}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
      data-part={part.refs[0] ?? netNameOf(catalogue, part)}
      data-middle={JSON.stringify([middle.x, middle.y])}
      data-pins={JSON.stringify(
        Object.fromEntries(placedPins(catalogue, part).map(({ name, x, y }) => [name, [x, y]])),
      )}
    >
      <LabelledSymbol catalogue={catalogue} part={part} />
    </svg>
  );
});

export const NODE_TYPES = { part: PartView };

const nodesById = cachedForPart(() => new Map<string, PartNode>());

/** The same node for as long as the part is unchanged, so that React Flow redraws only what moves. */
function nodeOf(catalogue: Catalogue, id: string, part: Part): PartNode {
  const known = nodesById(catalogue, part);
  let node = known.get(id);
  if (!node) {
    // On whole units, or the browser would round the node's place and part it from its wires.
    const extent = extentOf(catalogue, part);
    const [x, y] = [Math.floor(extent.x) - 2, Math.floor(extent.y) - 2];
    const size = { width: Math.ceil(extent.width) + 5, height: Math.ceil(extent.height) + 5 };
    const data = { catalogue, part, box: { x, y, ...size } };
    node = { id, type: 'part', position: { x, y }, ...size, measured: size, handles: [], data };
    known.set(id, node);
  }
  return node;
}

const NONE: readonly string[] = [];

const changesIn = cached((preview: Schematic): readonly string[] => {
  const { parts } = useEditor.getState().doc;
  return Object.keys(preview.parts).filter((id) => preview.parts[id] !== parts[id]);
});

/** The ids of the parts that the gesture under way has moved or added. */
const carriedIn = ({ preview }: EditorState): readonly string[] =>
  preview ? changesIn(preview) : NONE;

/** The parts that are at rest. React Flow goes through every node when any changes, so it never sees a drag. */
export function useNodes(): PartNode[] {
  const catalogue = useEditor((state) => state.doc.catalogue);
  const parts = useEditor((state) => state.doc.parts);
  const carried = useEditor(useShallow(carriedIn));
  return useMemo(
    () =>
      Object.keys(parts).flatMap((id) =>
        carried.includes(id) ? [] : nodeOf(catalogue, id, parts[id]),
      ),
    [catalogue, parts, carried],
  );
}

export function CarriedParts(): ReactNode {
  const catalogue = useCatalogue();
  const parts = useEditor((state) => state.preview?.parts);
  const carried = useEditor(carriedIn);
  return (
    <svg className="drawing layer" aria-hidden>
      {parts &&
        carried.map((id) => <LabelledSymbol key={id} catalogue={catalogue} part={parts[id]} />)}
    </svg>
  );
}
