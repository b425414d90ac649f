import {
  Background,
  ReactFlow,
  useReactFlow,
  useViewportStore,
  ViewportPortal,
} from '@xyflow/react';
import { useEffect, useRef, type ReactNode } from 'react';
import { boxOfSelection, combined, NOTHING, sizeOf, surviving } from '@/lib/editor/selection';
import { GRID } from '@/lib/parts/kit/symbol';
import type { ContextItems } from '@/components/state/commands';
import { useEditor, type EditorState, type Spot } from '@/components/state/editor';
import {
  attachView,
  bringIntoView,
  MAX_ZOOM,
  MIN_ZOOM,
  zoomToFit,
} from '@/components/state/viewport';
import { useGesture } from '../gestures/gesture';
import { AnnotationLayer } from './annotation-layer';
import { ApplicationOffer } from './application-offer';
import { SheetContextMenu } from './context-menu';
import { EmphasisLayer } from './emphasis-layer';
import { listenToSheet } from './input';
import { CarriedParts, NODE_TYPES, useNodes } from './nodes';
import { SheetField } from './sheet-field';
import { itemsOfSpot, netsOfSpot } from './spots';
import { BlankSheetHint, StatusLine } from './status-line';
import { WireLayer } from './wire-layer';

/** Pixels between dots, below which the grid shows fewer. */
const CLOSEST_DOTS = 9;
const DOT = 1.4;

function Grid(): ReactNode {
  const zoom = useViewportStore((state) => state.transform[2]);
  const gap = [1, 2, 10].map((steps) => steps * GRID).find((size) => size * zoom >= CLOSEST_DOTS);
  // React Flow puts a dot in the middle of each cell; the offset brings it onto the grid lines.
  return (
    gap && (
      <Background gap={gap} size={DOT / zoom} offset={(gap + DOT / zoom) / 2} color="var(--grid)" />
    )
  );
}

function showSpot(spot: Spot): void {
  const { doc } = useEditor.getState();
  const pins = [...(spot.pins ?? []), ...netsOfSpot(doc, spot).flatMap((net) => net.pins)];
  const owners = surviving({ ...NOTHING, parts: pins.map(({ part }) => part) }, doc);
  const items = combined(itemsOfSpot(doc, spot), owners);
  if (sizeOf(items) > 0) bringIntoView(boxOfSelection(doc, items));
}

function followStore(state: EditorState, previous: EditorState): void {
  if (state.projectId !== previous.projectId) zoomToFit();
  else if (state.revealed && state.revealed !== previous.revealed) showSpot(state.revealed);
}

function cursorOf({ tool, hover }: EditorState): string {
  if (tool === 'note') return 'text';
  return tool !== 'select' || hover?.kind === 'pin' ? 'crosshair' : 'default';
}

/** React Flow shows the document and holds the view. All input goes through `listenToSheet`. */
function Flow({ children }: { children: ReactNode }): ReactNode {
  const nodes = useNodes();
  return (
    <ReactFlow
      nodes={nodes}
      nodeTypes={NODE_TYPES}
      minZoom={MIN_ZOOM}
      maxZoom={MAX_ZOOM}
      onInit={zoomToFit}
      onlyRenderVisibleElements
      nodesDraggable={false}
      nodesConnectable={false}
      nodesFocusable={false}
      elementsSelectable={false}
      disableKeyboardA11y
      panOnDrag={false}
      zoomOnScroll={false}
      zoomOnPinch={false}
      zoomOnDoubleClick={false}
      preventScrolling={false}
      deleteKeyCode={null}
      selectionKeyCode={null}
      multiSelectionKeyCode={null}
      panActivationKeyCode={null}
      zoomActivationKeyCode={null}
    >
      {children}
    </ReactFlow>
  );
}

interface CanvasProps {
  /** Drawn over the drawing, as children of React Flow. */
  overlays: ReactNode;
  /** What a right click offers. Each function gives one group of the menu. */
  menuItems: readonly ContextItems[];
}

export function Canvas({ overlays, menuItems }: CanvasProps): ReactNode {
  const sheet = useRef<HTMLDivElement>(null);
  const { getViewport, setViewport } = useReactFlow();

  useEffect(() => {
    const element = sheet.current;
    if (!element) return;
    // Set directly, so that a change of cursor renders nothing.
    const showCursor = (): void => {
      element.style.cursor =
        useGesture.getState().gesture?.cursor ?? cursorOf(useEditor.getState());
    };
    const stops = [
      attachView({ getViewport, setViewport }, element),
      listenToSheet(element),
      useEditor.subscribe(followStore),
      useEditor.subscribe(showCursor),
      useGesture.subscribe(showCursor),
    ];
    return () => stops.forEach((stop) => stop());
  }, [getViewport, setViewport]);

  return (
    <SheetContextMenu menuItems={menuItems}>
      <div
        ref={sheet}
        role="application"
        aria-label="Schematic sheet. Arrow keys move a cursor or the selection, and Enter clicks."
        tabIndex={0}
        data-testid="sheet"
        className="sheet relative min-w-0 grow touch-none overflow-clip bg-sheet outline-none select-none"
      >
        <Flow>
          <Grid />
          <ViewportPortal>
            <AnnotationLayer />
            <CarriedParts />
            <WireLayer />
            <EmphasisLayer />
          </ViewportPortal>
          {overlays}
        </Flow>
        <BlankSheetHint />
        <StatusLine />
        <ApplicationOffer />
        <SheetField />
      </div>
    </SheetContextMenu>
  );
}
