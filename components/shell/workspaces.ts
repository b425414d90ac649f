import { hasDrawing, useIsDeck, type EditorState } from '@/components/state/editor';
import { useLayout, type Workspace } from '@/components/state/layout';

/** In the order of the top bar. */
export const WORKSPACE_TITLES: Readonly<Record<Workspace, string>> = {
  draw: 'Draw',
  design: 'Design',
  verify: 'Verify',
  bom: 'BOM',
};

/** The workspace on screen. A SPICE deck has only the first. */
export function useWorkspace(): Workspace {
  const chosen = useLayout((state) => state.workspace);
  return useIsDeck() ? 'draw' : chosen;
}

export const isInDraw = (state: EditorState): boolean =>
  !hasDrawing(state) || useLayout.getState().workspace === 'draw';
