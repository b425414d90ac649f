import { ReactFlowProvider } from '@xyflow/react';
import { Tooltip } from 'radix-ui';
import { useLayoutEffect, type ReactNode } from 'react';
import { useEditor } from '@/components/state/editor';
import { DialogHost } from './dialog-host';
import { Layouts } from './layouts';
import { NoticeBar } from './notice';
import { SimdWarning } from './simd-warning';
import { startEditor } from './start';
import { Toolbar } from './toolbar';

export function Opening(): ReactNode {
  return <main className="grid h-dvh place-items-center text-muted">Opening Backlit…</main>;
}

export function Shell(): ReactNode {
  useLayoutEffect(startEditor, []);
  const hasProject = useEditor((state) => state.projectId > 0);
  if (!hasProject) return <Opening />;
  return (
    <Tooltip.Provider delayDuration={400} disableHoverableContent>
      <ReactFlowProvider>
        <div className="flex h-dvh flex-col">
          <Toolbar />
          <SimdWarning />
          <Layouts />
        </div>
        <DialogHost />
        <NoticeBar />
      </ReactFlowProvider>
    </Tooltip.Provider>
  );
}
