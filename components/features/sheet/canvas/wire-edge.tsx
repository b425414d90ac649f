import type { EdgeProps } from '@xyflow/react';
import { memo, type ReactNode } from 'react';
import { linePath } from '@/lib/schematic/drawing';
import { useEditor } from '@/components/state/editor';
import { carriedIn } from './carried';
import type { WireEdge } from './graph';

/** A wire runs from handle to handle, through the corners that the router or the user gave it. */
export const WireView = memo(function WireView({
  id,
  data,
  sourceX,
  sourceY,
  targetX,
  targetY,
}: EdgeProps<WireEdge>): ReactNode {
  const carried = useEditor((state) => carriedIn(state).wires.has(id));
  if (carried || !data) return null;
  const points = [{ x: sourceX, y: sourceY }, ...data.corners, { x: targetX, y: targetY }];
  return <path className="wire" d={linePath(points)} />;
});
