import type { ReactNode } from 'react';
import { unwiredPins } from '@/lib/editor/wires';
import type { Position, Schematic } from '@/lib/schematic/document';
import {
  circlePath,
  DOT_RADIUS,
  junctionDots,
  linePath,
  noConnectPath,
  wireCounts,
} from '@/lib/schematic/drawing';
import { endKey, placedPin, wireLine, type WireLine } from '@/lib/schematic/geometry';
import { shownDoc, useEditor } from '@/components/state/editor';

const drawn = new WeakMap<WireLine, ReactNode>();

/** The same element while a wire keeps its course, which lets React skip it. */
function wireElement(doc: Schematic, id: string): ReactNode {
  const line = wireLine(doc, doc.wires[id]);
  if (!drawn.has(line))
    drawn.set(line, <path key={id} className="wire" d={linePath(line.points)} />);
  return drawn.get(line);
}

interface MarksProps {
  name: string;
  points: readonly Position[];
  shape(point: Position): string;
}

function Marks({ name, points, shape }: MarksProps): ReactNode {
  return (
    <path
      className={name}
      data-testid={name}
      data-count={points.length}
      d={points.map(shape).join('')}
    />
  );
}

const dot = (point: Position): string => circlePath(point, DOT_RADIUS);
const square = ({ x, y }: Position): string => `M${x - 2.5} ${y - 2.5}h5v5h-5z`;

/** Wires, junction dots, and the marks on whatever is left open. */
export function WireLayer(): ReactNode {
  const doc = useEditor(shownDoc);
  const counts = wireCounts(doc.wires);
  const unwired = unwiredPins(doc);
  const loose = unwired.filter(({ flagged }) => !flagged);
  const isOptional = ({ part, pin }: (typeof loose)[number]) =>
    placedPin(doc.catalogue, doc.parts[part], pin)?.optional;
  const openEnds = Object.keys(doc.junctions)
    .filter((junction) => counts.get(endKey({ junction })) === 1)
    .map((junction) => doc.junctions[junction]);
  return (
    <svg className="drawing layer" data-testid="wires" aria-hidden>
      {Object.keys(doc.wires).map((id) => wireElement(doc, id))}
      <Marks name="junction-dots" points={junctionDots(doc)} shape={dot} />
      <Marks name="loose-pins" points={loose.filter((pin) => !isOptional(pin))} shape={dot} />
      <Marks name="spare-pins" points={loose.filter(isOptional)} shape={dot} />
      <Marks name="open-ends" points={openEnds} shape={square} />
      <Marks
        name="no-connects"
        points={unwired.filter(({ flagged }) => flagged)}
        shape={noConnectPath}
      />
    </svg>
  );
}
