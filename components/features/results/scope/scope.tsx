import { Crosshair } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { nextGap, type Results } from '@/lib/worker/results';
import { useEditor, useIsDeck } from '@/components/state/editor';
import { panesOf, startProbing } from '@/components/state/run/probes';
import { useResults, viewOf } from '@/components/state/run/store';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/panel-parts';
import { faded } from '@/components/ui/theme-colours';
import { useMarks } from '../timeline/marks';
import { CaptureBar } from './capture-bar';
import { Cursors } from './cursors';
import { describedSpan, SpanNote } from './described-span';
import { Legend } from './legend';
import { linesOf, shadesOf, shownPanes, type Shade } from './lines';
import { Pane } from './pane';
import { ScopeToolbar } from './scope-toolbar';
import { useLegend, useScope } from './store';

/** Pixels of window from which there is room for all the statistics beside the curves. */
const WIDE = 1700;

/** The cursor and the values at it change in every frame of a playback, and draw no curve. */
const withoutCursor = (state: Results): Results => ({
  ...state,
  cursor: undefined,
  sample: undefined,
});

function Invitation(): ReactNode {
  if (useIsDeck()) return <Empty>Tick a node on the left, or add a signal on the right.</Empty>;
  return (
    <div className="flex grow flex-col items-center justify-center gap-2 px-6 text-center text-muted">
      <Button icon={Crosshair} className="text-ink" onClick={startProbing}>
        Probe the drawing
      </Button>
      <p className="max-w-96 text-xs">
        Click a wire for its voltage, a part or a pin for its current. Drag between two nets for the
        difference. Alt-click a part for its power.
      </p>
    </div>
  );
}

function ShadeKey({ shades }: { shades: readonly Shade[] }): ReactNode {
  return (
    <p
      data-testid="pulse-key"
      className="flex justify-center gap-2 pb-0.5 text-[11px]/4 text-muted"
    >
      Pulses to
      {shades.map(({ name, colour }, index) => (
        <span
          key={index}
          className="rounded-sm px-1.5 text-ink"
          style={{ background: faded(`var(--${colour})`, 0.25) }}
        >
          {name}
        </span>
      ))}
    </p>
  );
}

export function Scope(): ReactNode {
  const doc = useEditor(useShallow(({ doc: { probes, panes } }) => ({ probes, panes })));
  const state = useResults(useShallow(withoutCursor));
  const hidden = useScope((scope) => scope.hidden);
  const overlay = useScope((scope) => scope.overlay);
  const allStatistics = useLegend((legend) => legend.allStatistics ?? window.innerWidth >= WIDE);
  const wholeRun = useLegend((legend) => legend.wholeRun);
  const marks = useMarks();
  const panes = useMemo(
    () => shownPanes(doc, state, { hidden, overlay }),
    [doc, state, hidden, overlay],
  );
  const shades = useMemo(() => shadesOf(state), [state]);
  const listed = panesOf(doc).map((probes) =>
    probes
      .flatMap((probe) => linesOf(probe, state, overlay))
      .filter(({ kind }) => kind !== 'reference' || state.pinned),
  );
  const { run, stale, probes } = state;
  const view = viewOf(state);
  const described = describedSpan(state, listed.flat(), wholeRun);
  const busy =
    stale || run?.status === 'running' || (run && nextGap(run, probes, state.view)) !== undefined;
  const fading = `transition-opacity delay-75 ${stale ? 'opacity-35' : ''}`;
  return (
    <div
      data-testid="scope"
      aria-busy={busy}
      className="grid h-full grid-cols-[minmax(0,1fr)_auto] grid-rows-[auto_minmax(0,1fr)]"
    >
      <div className="col-span-full">{overlay && <CaptureBar overlay={overlay} />}</div>
      <div className="flex flex-col">
        {panes.length === 0 ? (
          <Invitation />
        ) : (
          <div className={`relative flex min-h-0 grow flex-col divide-y ${fading}`}>
            {panes.map((lines, index) => (
              <Pane
                key={index}
                lines={lines}
                view={view}
                marks={marks}
                shades={shades}
                timeAxis={index === panes.length - 1}
              />
            ))}
            <Cursors />
          </div>
        )}
        {shades.length > 0 && panes.length > 0 && <ShadeKey shades={shades} />}
        {!run && state.ghost && panes.length > 0 && (
          <p className="border-t px-3 text-xs/6 text-warn">
            The circuit cannot run as it is. The dashed curves are from before the edit.
          </p>
        )}
      </div>
      <div className="flex min-w-80 flex-col border-l">
        <ScopeToolbar allStatistics={allStatistics} />
        <div className={`min-h-0 grow overflow-y-auto ${fading}`}>
          {listed.length > 0 && (
            <Legend panes={listed} span={described} allStatistics={allStatistics} rough={busy} />
          )}
        </div>
        {listed.length > 0 && <SpanNote span={described} />}
      </div>
    </div>
  );
}
