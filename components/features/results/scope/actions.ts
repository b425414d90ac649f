import { cursorTime } from '@/lib/worker/results';
import { useEditor } from '@/components/state/editor';
import { showPanel } from '@/components/state/layout';
import { notify } from '@/components/state/notice';
import { fileName } from '@/components/state/project/files';
import { results, session, setView, viewOf } from '@/components/state/run/store';
import { clamp, fractionOf, roundedIn, timeAt, zoomed } from '@/components/state/run/time-axis';
import { download } from '@/components/ui/download';
import { currentColours } from '@/components/ui/theme-colours';
import { pictureOf, tableOf } from './export';
import { shownPanes } from './lines';
import { useScope } from './store';

/** Zooms about the cursor if it is in view, and otherwise about the middle. */
export function zoomScope(factor: number): void {
  const [view, time] = [viewOf(results()), cursorTime(results())];
  setView(zoomed(view, factor, time >= view.from && time <= view.to ? time : timeAt(view, 0.5)));
}

/** The second cursor starts a quarter of the view from the first. */
export function toggleSecondCursor(): void {
  const view = viewOf(results());
  const first = clamp(fractionOf(view, cursorTime(results())), 0, 1);
  const time = roundedIn(view, first + (first > 0.5 ? -0.25 : 0.25));
  useScope.setState(({ second }) => ({ second: second === undefined ? time : undefined }));
  showPanel('scope');
}

/** Waits until the curves are whole, so that a file never holds a stand-in for the detail. */
async function finishedPanes(): Promise<ReturnType<typeof shownPanes> | undefined> {
  showPanel('scope');
  await session.settled();
  const panes = shownPanes(useEditor.getState().doc, results(), useScope.getState());
  if (panes.length > 0 && results().run) return panes;
  notify('There are no curves to export. Probe a signal of a circuit that runs.', 'error');
  return undefined;
}

const scopeFileName = (extension: string): string =>
  fileName(useEditor.getState().doc, ` scope.${extension}`);

export async function exportTable(): Promise<void> {
  const [panes, { writeCsv }] = await Promise.all([finishedPanes(), import('@/lib/formats/csv')]);
  if (!panes) return;
  const lines = panes.flat().filter(({ problem }) => problem === undefined);
  download(scopeFileName('csv'), writeCsv(tableOf(lines, viewOf(results()))), 'text/csv');
}

export async function exportPicture(): Promise<void> {
  const panes = await finishedPanes();
  if (!panes) return;
  // Two frames, for React to render the last curves and uPlot to draw them.
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const canvases = document.querySelectorAll<HTMLCanvasElement>('[data-scope-pane] canvas');
  const drawn = [...canvases].map((canvas, index) => ({ canvas, lines: panes[index] ?? [] }));
  const picture = await pictureOf(drawn, currentColours());
  if (picture) download(scopeFileName('png'), picture, 'image/png');
}
