import { useReactFlowStoreApi } from '@xyflow/react';
import { useEffect, useState } from 'react';
import { cached } from '@/lib/schematic/cached';
import { boundsOf } from '@/lib/schematic/sheet-contents';
import { useEditor } from '@/components/state/editor';
import { isInView } from '@/components/state/viewport';

const REST_MS = 300;

const boundsOfDrawing = cached(boundsOf);

/**
 * Whether React Flow should leave out what is out of view. Unmounting nodes and edges at every
 * frame of a pan or a zoom costs more than moving them. So once the whole drawing has been in view,
 * and is mounted anyway, it stays mounted until the view comes to rest on a part of it.
 */
export function useCulling(): boolean {
  const { viewportStore } = useReactFlowStoreApi();
  const [culling, setCulling] = useState(true);
  useEffect(() => {
    let rest: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = viewportStore.subscribe(() => {
      clearTimeout(rest);
      if (isInView(boundsOfDrawing(useEditor.getState().doc))) setCulling(false);
      else rest = setTimeout(() => setCulling(true), REST_MS);
    });
    return () => {
      unsubscribe();
      clearTimeout(rest);
    };
  }, [viewportStore]);
  return culling;
}
