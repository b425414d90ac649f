import { useReactFlow } from '@xyflow/react';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { Group, Panel, Separator, usePanelRef, type PanelProps } from 'react-resizable-panels';
import { DeckEditor } from '@/components/features/deck/deck-editor';
import { DeckNodes } from '@/components/features/deck/deck-nodes';
import { DeckResults } from '@/components/features/deck/deck-results';
import { Inspector } from '@/components/features/inspector/inspector';
import { simulationItems } from '@/components/features/results/faults/menu';
import { Canvas } from '@/components/features/sheet/canvas/canvas';
import { Palette } from '@/components/features/sheet/palette/palette';
import { useEditor, useIsDeck } from '@/components/state/editor';
import { fold, useLayout, type Region, type Workspace } from '@/components/state/layout';
import { zoomToFit } from '@/components/state/viewport';
import { Guard } from '@/components/ui/guard';
import { BottomPanels } from './bottom-panels';
import { PanelTabs, TAB_HEIGHT } from './panel-tabs';
import { ProjectScope } from './project-scope';
import { contextItems, overlays } from './registry';
import { ToolRail } from './tool-rail';
import { useWorkspace, WORKSPACE_TITLES } from './workspaces';

const SEPARATOR =
  'bg-line outline-none focus-visible:bg-accent data-[separator=active]:bg-accent data-[separator=hover]:bg-accent';

const ENLARGED_SIZE = '80%';

/** A panel whose folding follows the store, and the reverse. */
function Foldable({ region, ...rest }: PanelProps & { region: Region }): ReactNode {
  const panel = usePanelRef();
  const folded = useLayout((state) => state.folded[region]);
  useEffect(() => {
    if (folded) panel.current?.collapse();
    else panel.current?.expand();
  }, [folded, panel]);
  const enlarged = useLayout((state) => region === 'bottom' && state.enlarged);
  useEffect(() => {
    const handle = panel.current;
    if (!enlarged || !handle) return;
    const before = handle.getSize().inPixels;
    handle.resize(ENLARGED_SIZE);
    return () => handle.resize(before);
  }, [enlarged, panel]);
  return (
    <Panel
      id={region}
      panelRef={panel}
      collapsible
      groupResizeBehavior="preserve-pixel-size"
      inert={folded && region !== 'bottom'}
      onResize={() => fold(region, panel.current?.isCollapsed() ?? false)}
      {...rest}
    />
  );
}

/** The canvas stays mounted from one project to the next, so that it keeps the keyboard's focus. */
function Sheet(): ReactNode {
  return (
    <div className="flex h-full">
      <ToolRail />
      <Guard name="The sheet">
        <Canvas
          menuItems={contextItems}
          overlays={overlays.map((Overlay, index) => (
            <ProjectScope key={index} name="An overlay">
              <Overlay />
            </ProjectScope>
          ))}
        />
      </Guard>
    </div>
  );
}

function Sidebar(): ReactNode {
  const isDeck = useIsDeck();
  return (
    <aside aria-label="Inspector" id="sidebar" className="h-full overflow-y-auto bg-panel">
      <ProjectScope name="The inspector">
        {isDeck ? <DeckResults /> : <Inspector menuItems={simulationItems} />}
      </ProjectScope>
    </aside>
  );
}

/**
 * The palette, the sheet, the results and the inspector. Behind another workspace it is empty, but
 * stays laid out, so that its panels keep their sizes.
 */
function DrawLayout({ shown, sheet }: { shown: boolean; sheet: ReactNode }): ReactNode {
  const isDeck = useIsDeck();
  const [inspectorWidth] = useState(() => (window.innerWidth < 1200 ? 236 : 284));
  return (
    <div className={`absolute inset-0 ${shown ? '' : 'invisible'}`}>
      <Group orientation="horizontal" disabled={!shown}>
        <Foldable region="left" defaultSize={184} minSize={150} maxSize={420}>
          <ProjectScope name="The palette">
            {shown && (isDeck ? <DeckNodes /> : <Palette />)}
          </ProjectScope>
        </Foldable>
        <Separator aria-label="Resize the palette" className={`w-px ${SEPARATOR}`} />
        <Panel id="middle" minSize={240}>
          <Group orientation="vertical" disabled={!shown}>
            <Panel id="above" minSize={100}>
              {isDeck ? (
                <ProjectScope name="The deck’s editor">
                  <DeckEditor />
                </ProjectScope>
              ) : (
                shown && sheet
              )}
            </Panel>
            <Separator aria-label="Resize the results" className={`h-px ${SEPARATOR}`} />
            <Foldable region="bottom" defaultSize="35%" minSize={130} collapsedSize={TAB_HEIGHT}>
              {shown && <BottomPanels />}
            </Foldable>
          </Group>
        </Panel>
        <Separator aria-label="Resize the inspector" className={`w-px ${SEPARATOR}`} />
        <Foldable region="right" defaultSize={inspectorWidth} minSize={230} maxSize={560}>
          {shown && <Sidebar />}
        </Foldable>
      </Group>
    </div>
  );
}

/** Shows the whole drawing while the caller is mounted, and then gives the user's view back. */
function useWholeDrawing(): void {
  const flow = useReactFlow();
  useEffect(() => {
    const view = flow.getViewport();
    const { projectId } = useEditor.getState();
    zoomToFit();
    return () => {
      if (useEditor.getState().projectId === projectId) void flow.setViewport(view);
    };
  }, [flow]);
}

/** A workspace at full height, with the sheet and the inspector beside it. */
function WorkspaceLayout({
  workspace,
  sheet,
}: {
  workspace: Workspace;
  sheet: ReactNode;
}): ReactNode {
  useWholeDrawing();
  return (
    <div className="absolute inset-0">
      <Group orientation="horizontal">
        <Panel id="workspace" defaultSize="64%" minSize={420}>
          <PanelTabs key={workspace} workspace={workspace} label={WORKSPACE_TITLES[workspace]} />
        </Panel>
        <Separator aria-label="Resize the workspace" className={`w-px ${SEPARATOR}`} />
        <Panel id="beside" minSize={240}>
          <Group orientation="vertical">
            <Panel id="beside-sheet" defaultSize="62%" minSize={100}>
              {sheet}
            </Panel>
            <Separator aria-label="Resize the drawing" className={`h-px ${SEPARATOR}`} />
            <Panel id="beside-inspector" minSize={60}>
              <Sidebar />
            </Panel>
          </Group>
        </Panel>
      </Group>
    </div>
  );
}

/** There is one sheet, whose element moves between the layouts, so that it stays mounted. */
export function Layouts(): ReactNode {
  const workspace = useWorkspace();
  const isDeck = useIsDeck();
  const [element] = useState(() =>
    Object.assign(document.createElement('div'), { className: 'h-full' }),
  );
  const adopt = useCallback((slot: HTMLElement | null) => slot?.append(element), [element]);
  const sheet = <div ref={adopt} className="h-full" />;
  return (
    <main className="relative min-h-0 grow">
      <DrawLayout shown={workspace === 'draw'} sheet={sheet} />
      {workspace !== 'draw' && <WorkspaceLayout workspace={workspace} sheet={sheet} />}
      {!isDeck && createPortal(<Sheet />, element)}
    </main>
  );
}
