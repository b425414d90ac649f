import { ReactFlowProvider } from '@xyflow/react';
import { Tooltip } from 'radix-ui';
import { useEffect, useLayoutEffect, type ReactNode } from 'react';
import { Group, Panel, Separator, usePanelRef, type PanelProps } from 'react-resizable-panels';
import { Canvas } from '@/components/features/sheet/canvas/canvas';
import { focusSheet } from '@/components/state/viewport';
import { DeckEditor } from '@/components/features/deck/deck-editor';
import { DeckNodes } from '@/components/features/deck/deck-nodes';
import { DeckResults } from '@/components/features/deck/deck-results';
import { useIsDeck } from '@/components/features/deck/read-deck';
import { fold, showDialog, useEditor, type Region } from '@/components/state/editor/store';
import { Palette } from '@/components/features/sheet/palette/palette';
import { BottomPanels, TAB_HEIGHT } from './bottom-panels';
import { Guard } from './guard';
import { Notice } from './notice';
import { dialogs, sidebar } from './registry';
import { startEditor } from './start';
import { Toolbar } from './toolbar';

const SEPARATOR =
  'bg-line outline-none focus-visible:bg-accent data-[separator=active]:bg-accent data-[separator=hover]:bg-accent';

const ENLARGED_SIZE = '80%';

/** A panel whose folding follows the store, and the reverse. */
function Foldable({ region, ...rest }: PanelProps & { region: Region }): ReactNode {
  const panel = usePanelRef();
  const folded = useEditor((state) => state.folded[region]);
  useEffect(() => {
    if (folded) panel.current?.collapse();
    else panel.current?.expand();
  }, [folded, panel]);
  const enlarged = useEditor((state) => region === 'bottom' && state.enlarged);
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

function OpenDialog(): ReactNode {
  const id = useEditor((state) => state.dialog);
  useEffect(() => {
    if (id === undefined && document.activeElement === document.body) focusSheet();
  }, [id]);
  const Dialog = id === undefined ? undefined : dialogs[id];
  return Dialog && <Dialog onClose={() => showDialog(undefined)} />;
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
                {isDeck ? <DeckNodes /> : <Palette />}
              </Foldable>
              <Separator aria-label="Resize the palette" className={`w-px ${SEPARATOR}`} />
              <Panel id="middle" minSize={240}>
                <Group orientation="vertical">
                  <Panel id="above" minSize={100}>
                    <Guard name="The sheet">{isDeck ? <DeckEditor /> : <Canvas />}</Guard>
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
                  {(isDeck ? [DeckResults] : sidebar).map((Section, index) => (
                    <Guard key={index} name="The inspector">
                      <Section />
                    </Guard>
                  ))}
                </aside>
              </Foldable>
            </Group>
          </main>
        </div>
        <OpenDialog />
        <Notice />
      </ReactFlowProvider>
    </Tooltip.Provider>
  );
}
