import { ReactFlowProvider } from '@xyflow/react';
import { Tooltip } from 'radix-ui';
import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import { Group, Panel, Separator, usePanelRef, type PanelProps } from 'react-resizable-panels';
import { DeckEditor } from '@/components/features/deck/deck-editor';
import { DeckNodes } from '@/components/features/deck/deck-nodes';
import { DeckResults } from '@/components/features/deck/deck-results';
import { Inspector } from '@/components/features/inspector/inspector';
import { simulationItems } from '@/components/features/results/faults/menu';
import { Canvas } from '@/components/features/sheet/canvas/canvas';
import { Palette } from '@/components/features/sheet/palette/palette';
import { useEditor, useIsDeck } from '@/components/state/editor';
import { fold, useLayout, type Region } from '@/components/state/layout';
import { Guard } from '@/components/ui/guard';
import { BottomPanels, TAB_HEIGHT } from './bottom-panels';
import { DialogHost } from './dialog-host';
import { NoticeBar } from './notice';
import { ProjectScope } from './project-scope';
import { contextItems, overlays } from './registry';
import { startEditor } from './start';
import { ToolRail } from './tool-rail';
import { Toolbar } from './toolbar';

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

export function Opening(): ReactNode {
  return <main className="grid h-dvh place-items-center text-muted">Opening Backlit…</main>;
}

export function Shell(): ReactNode {
  useLayoutEffect(startEditor, []);
  const isDeck = useIsDeck();
  const hasProject = useEditor((state) => state.projectId > 0);
  if (!hasProject) return <Opening />;
  return (
    <Tooltip.Provider delayDuration={400} disableHoverableContent>
      <ReactFlowProvider>
        <div className="flex h-dvh flex-col">
          <Toolbar />
          <main className="min-h-0 grow">
            <Group orientation="horizontal">
              <Foldable region="left" defaultSize={184} minSize={150} maxSize={420}>
                <ProjectScope name="The palette">
                  {isDeck ? <DeckNodes /> : <Palette />}
                </ProjectScope>
              </Foldable>
              <Separator aria-label="Resize the palette" className={`w-px ${SEPARATOR}`} />
              <Panel id="middle" minSize={240}>
                <Group orientation="vertical">
                  <Panel id="above" minSize={100}>
                    {isDeck ? (
                      <ProjectScope name="The deck’s editor">
                        <DeckEditor />
                      </ProjectScope>
                    ) : (
                      <Sheet />
                    )}
                  </Panel>
                  <Separator aria-label="Resize the results" className={`h-px ${SEPARATOR}`} />
                  <Foldable
                    region="bottom"
                    defaultSize="35%"
                    minSize={130}
                    collapsedSize={TAB_HEIGHT}
                  >
                    <BottomPanels />
                  </Foldable>
                </Group>
              </Panel>
              <Separator aria-label="Resize the inspector" className={`w-px ${SEPARATOR}`} />
              <Foldable region="right" defaultSize={284} minSize={230} maxSize={560}>
                <aside
                  aria-label="Inspector"
                  id="sidebar"
                  className="h-full overflow-y-auto bg-panel"
                >
                  <ProjectScope name="The inspector">
                    {isDeck ? <DeckResults /> : <Inspector menuItems={simulationItems} />}
                  </ProjectScope>
                </aside>
              </Foldable>
            </Group>
          </main>
        </div>
        <DialogHost />
        <NoticeBar />
      </ReactFlowProvider>
    </Tooltip.Provider>
  );
}
