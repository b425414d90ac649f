import type { ReactNode } from 'react';
import { unwiredPins } from '@/lib/editor/wires';
import type { Position } from '@/lib/schematic/document';
import {
  circlePath,
  DOT_RADIUS,
  junctionDots,
  linePath,
  noConnectPath,
  wireCounts,
} from '@/lib/schematic/drawing';
import { endKey, placedPin, wireLine } from '@/lib/schematic/geometry';
import { shownDoc, useEditor } from '@/components/state/editor';
import { carriedIn } from './carried';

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

/** The wires that a gesture is changing, the junction dots, and the marks on what is left open. */
export function WireLayer(): ReactNode {
  const doc = useEditor(shownDoc);
  const carried = useEditor((state) => carriedIn(state).wires);
  const changing = [...carried].filter((id) => Object.hasOwn(doc.wires, id));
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
      {changing.map((id) => (
        <path key={id} className="wire" d={linePath(wireLine(doc, doc.wires[id]).points)} />
      ))}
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
