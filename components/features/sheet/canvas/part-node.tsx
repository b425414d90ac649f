import { Handle, type NodeProps } from '@xyflow/react';
import { memo, type ReactNode } from 'react';
import { bodyOf } from '@/lib/schematic/geometry';
import { labelLines } from '@/lib/schematic/labels';
import { netNameOf } from '@/lib/schematic/nets';
import { centreOf } from '@/lib/schematic/plane';
import { useCatalogue, useEditor } from '@/components/state/editor';
import { carriedIn } from './carried';
import type { PartNode } from './graph';
import { PartSymbol, SheetText, type DrawnPart } from './part-symbol';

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

/** A part's symbol, with a handle on each pin. React Flow ends the part's wires on those handles. */
export const PartView = memo(function PartView({
  data: { catalogue, part, box, handles },
}: NodeProps<PartNode>): ReactNode {
  const middle = centreOf(bodyOf(catalogue, part));
  return (
    <>
      <svg
        className="drawing"
        width={box.width}
        height={box.height}
        viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
      >
        <g
          data-part={part.refs[0] ?? netNameOf(catalogue, part)}
          data-middle={JSON.stringify([middle.x, middle.y])}
        >
          <LabelledSymbol catalogue={catalogue} part={part} />
        </g>
      </svg>
      {handles.map(({ id, type, position, x, y }, index) => (
        <Handle
          key={index}
          id={id}
          type={type}
          position={position}
          isConnectable={false}
          style={{ left: x, top: y }}
        />
      ))}
    </>
  );
});

/** The parts that the gesture under way has moved or added. */
export function CarriedParts(): ReactNode {
  const catalogue = useCatalogue();
  const parts = useEditor((state) => state.preview?.parts);
  const carried = useEditor((state) => carriedIn(state).parts);
  return (
    <svg className="drawing layer under-wires" aria-hidden>
      {parts &&
        carried.map((id) => <LabelledSymbol key={id} catalogue={catalogue} part={parts[id]} />)}
    </svg>
  );
}
