import { Panel } from '@xyflow/react';
import type { ReactNode } from 'react';
import { endVisit, useVisit } from '@/components/state/run/visit';
import { Button } from '@/components/ui/button';

export function VisitBanner(): ReactNode {
  const shown = useVisit((state) => state.shown);
  return (
    shown && (
      <Panel
        position="top-center"
        role="status"
        data-control
        data-testid="visit"
        className="pointer-events-auto flex items-center gap-3 rounded-md border border-warn bg-raised py-1 pr-1 pl-3 shadow-md"
      >
        <span className="w-max max-w-md">
          Showing <b className="font-semibold">{shown}</b>. The project is unchanged.
        </span>
        <Button onClick={endVisit}>Back</Button>
      </Panel>
    )
  );
}
