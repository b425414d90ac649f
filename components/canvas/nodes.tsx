import type { Node, NodeProps } from '@xyflow/react';
import { memo, type ReactNode } from 'react';
import type { Box } from '@/lib/parts/symbol';
import type { Part, Schematic } from '@/lib/schematic/document';
import { bodyOf, cached, placedPins } from '@/lib/schematic/geometry';
import { extentOf, labelLines } from '@/lib/schematic/labels';
import { netNameOf } from '@/lib/schematic/nets';
import { centreOf } from '@/lib/schematic/plane';
import { PartSymbol, SheetText } from './part-symbol';

type PartNode = Node<{ part: Part; box: Box }, 'part'>;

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
      <PartSymbol part={part} />
      {labelLines(part).map((line, index) => (
        <SheetText key={index} line={line} className={line.role} />
      ))}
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

export const nodesOf = cached((parts: Schematic['parts']): PartNode[] =>
  Object.entries(parts).map(([id, part]) => nodeOf(id, part)),
);
