import { Position as Side, type Edge, type Node, type NodeHandle } from '@xyflow/react';
import type { Catalogue } from '@/lib/parts/catalogue';
import type { Box } from '@/lib/parts/kit/symbol';
import { cached, cachedForPart } from '@/lib/schematic/cached';
import type { Part, Position, Schematic, Wire, WireEnd } from '@/lib/schematic/document';
import { placedPin, placedPins, wireLine, type WireLine } from '@/lib/schematic/geometry';
import { extentOf } from '@/lib/schematic/labels';
import { boxAround, cornersOf, difference } from '@/lib/schematic/plane';

// The drawing as React Flow takes it: parts and junctions are nodes, pins are handles, and wires
// are edges. Each stays the same object until it changes, so React Flow redraws nothing else.

export type PartNode = Node<
  { catalogue: Catalogue; part: Part; box: Box; handles: NodeHandle[] },
  'part'
>;
export type WireEdge = Edge<{ corners: readonly Position[] }, 'wire'>;
export type Circuitry = Pick<Schematic, 'catalogue' | 'parts' | 'junctions' | 'wires'>;

/** What a node must allow for because of the wires that end on it. */
interface Attached {
  /**
   * React Flow culls an edge by the box around its two nodes, and knows nothing of its route. The
   * node that a wire leaves is therefore made large enough to hold the wire's corners.
   */
  readonly corners: Position[];
  /** Pins that wires name but the symbol lacks, as when the catalogue does not have the part. */
  readonly unknownPins: string[];
}

const NOTHING_ATTACHED: Attached = { corners: [], unknownPins: [] };
const JUNCTION_HANDLE = 'junction';
/** Room around a node's contents for the width of their strokes. */
const MARGIN = 2;

// A part and a junction may have the same id in the document.
export const partNodeId = (id: string): string => `part:${id}`;
const junctionNodeId = (id: string): string => `junction:${id}`;

const nodeIdOf = (end: WireEnd): string =>
  'junction' in end ? junctionNodeId(end.junction) : partNodeId(end.part);

const handleIdOf = (end: WireEnd): string => ('junction' in end ? JUNCTION_HANDLE : end.pin);

/** The box lies on whole units, or the browser would round its place and part it from its wires. */
function nodeBoxAround(points: readonly Position[]): Box {
  const { x, y, width, height } = boxAround(points);
  return {
    x: Math.floor(x) - MARGIN,
    y: Math.floor(y) - MARGIN,
    width: Math.ceil(width) + 2 * MARGIN + 1,
    height: Math.ceil(height) + 2 * MARGIN + 1,
  };
}

/** An edge ends on the rim of its handle, so a handle has no size: it is the pin's very point. */
const handleAt = (id: string, point: Position, box: Box): NodeHandle => ({
  id,
  type: 'source',
  position: Side.Top,
  ...difference(point, box),
  width: 0,
  height: 0,
});

/** Told a node's size and handles, React Flow can cull it and draw its edges without mounting it. */
function layoutOf({ x, y, width, height }: Box, handles: NodeHandle[]) {
  return { position: { x, y }, width, height, measured: { width, height }, handles };
}

function partNode(catalogue: Catalogue, id: string, part: Part, attached: Attached): PartNode {
  const box = nodeBoxAround([...cornersOf(extentOf(catalogue, part)), ...attached.corners]);
  const handles = [
    ...placedPins(catalogue, part).map((pin) => handleAt(pin.name, pin, box)),
    ...attached.unknownPins.map((name) => handleAt(name, part, box)),
  ];
  return { id, type: 'part', ...layoutOf(box, handles), data: { catalogue, part, box, handles } };
}

/** A junction is hidden because it only anchors edges. `WireLayer` draws its dot. */
function junctionNode(id: string, junction: Position, attached: Attached): Node {
  const box = nodeBoxAround([junction, ...attached.corners]);
  const handles = [handleAt(JUNCTION_HANDLE, junction, box)];
  return { id, hidden: true, ...layoutOf(box, handles), data: {} };
}

function wireEdge(id: string, { from, to }: Wire, line: WireLine): WireEdge {
  return {
    id,
    type: 'wire',
    source: nodeIdOf(from),
    sourceHandle: handleIdOf(from),
    target: nodeIdOf(to),
    targetHandle: handleIdOf(to),
    className: 'drawing',
    // React Flow would have a screen reader announce every wire by the ids of its nodes.
    domAttributes: { 'aria-hidden': true },
    data: { corners: line.points.slice(1, -1) },
  };
}

const nodesOfPart = cachedForPart(() => new Map<string, Node>());
const nodesOfJunction = cached<Position, Map<string, Node>>(() => new Map());
const edgesOfLine = new WeakMap<WireLine, WireEdge>();

export function graphOf(drawing: Circuitry): { nodes: Node[]; edges: WireEdge[] } {
  const { catalogue, parts, junctions, wires } = drawing;
  const attachments = new Map<string, Attached>();
  const attachedTo = (end: WireEnd): Attached => {
    const attached = attachments.get(nodeIdOf(end)) ?? { corners: [], unknownPins: [] };
    attachments.set(nodeIdOf(end), attached);
    return attached;
  };

  const edges: WireEdge[] = [];
  for (const [id, wire] of Object.entries(wires)) {
    const line = wireLine(drawing, wire);
    // A wire between two pins that touch has nothing to draw.
    if (line.points.length < 2) continue;
    const known = edgesOfLine.get(line);
    const edge = known?.id === id ? known : wireEdge(id, wire, line);
    edgesOfLine.set(line, edge);
    edges.push(edge);
    if (line.points.length > 2) attachedTo(wire.from).corners.push(...line.points.slice(1, -1));
    for (const end of line.placed ? [] : [wire.from, wire.to]) {
      if ('part' in end && !placedPin(catalogue, parts[end.part], end.pin))
        attachedTo(end).unknownPins.push(end.pin);
    }
  }

  const reuse = (
    known: Map<string, Node>,
    id: string,
    make: (attached: Attached) => Node,
  ): Node => {
    const attached = attachments.get(id);
    const key = attached ? JSON.stringify([id, attached]) : id;
    const node = known.get(key) ?? make(attached ?? NOTHING_ATTACHED);
    known.set(key, node);
    return node;
  };
  const partNodes = Object.entries(parts).map(([partId, part]) => {
    const id = partNodeId(partId);
    return reuse(nodesOfPart(catalogue, part), id, (attached) =>
      partNode(catalogue, id, part, attached),
    );
  });
  const junctionNodes = Object.entries(junctions).map(([junctionId, junction]) => {
    const id = junctionNodeId(junctionId);
    return reuse(nodesOfJunction(junction), id, (attached) => junctionNode(id, junction, attached));
  });
  return { nodes: [...partNodes, ...junctionNodes], edges };
}
