import type { Node, NodeProps } from '@xyflow/react';
import { memo, useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Box } from '@/lib/parts/kit/symbol';
import type { Part, Schematic } from '@/lib/schematic/document';
import { bodyOf, cached, placedPins } from '@/lib/schematic/geometry';
import { extentOf, labelLines } from '@/lib/schematic/labels';
import { netNameOf } from '@/lib/schematic/nets';
import { centreOf } from '@/lib/schematic/plane';
import { useEditor, type EditorState } from '@/components/state/editor/store';
import { PartSymbol, SheetText } from './part-symbol';

type PartNode = Node<{ part: Part; box: Box }, 'part'>;

const LabelledSymbol = memo(function LabelledSymbol({ part }: { part: Part }): ReactNode {
  return (
    <>
      <PartSymbol part={part} />
      {labelLines(part).map((line, index) => (
        <SheetText key={index} line={line} className={line.role} />
      ))}
    </>
  );
});

const PartView = memo(function PartView({ data: { part, box } }: NodeProps<PartNode>): ReactNode {
  const middle = centreOf(bodyOf(part));
  return (
    <svg
      className="drawing"
      width={box.width}
      height={box.height}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
      data-part={part.refs[0] ?? netNameOf(part)}
      data-middle={JSON.stringify([middle.x, middle.y])}
      data-pins={JSON.stringify(
        Object.fromEntries(placedPins(part).map(({ name, x, y }) => [name, [x, y]])),
      )}
    >
      <LabelledSymbol part={part} />
    </svg>
  );
});

export const NODE_TYPES = { part: PartView };

const nodesById = cached<Part, Map<string, PartNode>>(() => new Map());

/** The same node for as long as the part is unchanged, so that React Flow redraws only what moves. */
function nodeOf(id: string, part: Part): PartNode {
  const known = nodesById(part);
  let node = known.get(id);
  if (!node) {
    // On whole units, or the browser would round the node's place and part it from its wires.
    const extent = extentOf(part);
    const [x, y] = [Math.floor(extent.x) - 2, Math.floor(extent.y) - 2];
    const size = { width: Math.ceil(extent.width) + 5, height: Math.ceil(extent.height) + 5 };
    const data = { part, box: { x, y, ...size } };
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
  const parts = useEditor((state) => state.doc.parts);
  const carried = useEditor(useShallow(carriedIn));
  return useMemo(
    () => Object.keys(parts).flatMap((id) => (carried.includes(id) ? [] : nodeOf(id, parts[id]))),
    [parts, carried],
  );
}

export function CarriedParts(): ReactNode {
  const parts = useEditor((state) => state.preview?.parts);
  const carried = useEditor(carriedIn);
  return (
    <svg className="drawing layer" aria-hidden>
      {parts && carried.map((id) => <LabelledSymbol key={id} part={parts[id]} />)}
    </svg>
  );
}
