import { ReactFlow } from '@xyflow/react';
import type { ReactNode } from 'react';
import { overlays } from '../shell/registry';

export function Canvas(): ReactNode {
  return (
    <div data-testid="sheet" className="h-full bg-sheet">
      <ReactFlow>
        {overlays.map((Overlay, index) => (
          <Overlay key={index} />
        ))}
      </ReactFlow>
    </div>
  );
}
