import { results, setCursor, viewOf } from '@/components/state/run/store';
import { lengthOf } from '@/components/state/run/time-axis';
import { projectStore } from '@/components/state/stores';

/** The cursor crosses the view in this time, so zooming in gives slow motion. */
const SWEEP_MS = 10_000;

interface Playback {
  /** The animation frame that will move the cursor next. There is none while paused. */
  readonly frame?: number;
}

function cancelFrame({ frame }: Playback): void {
  if (frame !== undefined) cancelAnimationFrame(frame);
}

const usePlayback = projectStore<Playback>({}, cancelFrame);

export const isPlaying = (): boolean => usePlayback.getState().frame !== undefined;
export const useIsPlaying = (): boolean => usePlayback(({ frame }) => frame !== undefined);

export function pause(): void {
  cancelFrame(usePlayback.getState());
  usePlayback.setState({ frame: undefined });
}

function play(): void {
  const { from, to } = viewOf(results());
  const { cursor = to } = results();
  if (cursor >= to || cursor < from) setCursor(from);
  let last: number | undefined;
  const step = (now: number): void => {
    const view = viewOf(results());
    const { cursor: time = view.from, run } = results();
    const next = time + (lengthOf(view) * (now - (last ?? now))) / SWEEP_MS;
    last = now;
    const end = Math.min(view.to, run?.time ?? 0);
    // It waits for a run that is behind it.
    const waits = run?.status === 'running' && end < view.to;
    setCursor(waits ? Math.min(next, Math.max(time, end)) : Math.min(next, end));
    if (next < end || waits) usePlayback.setState({ frame: requestAnimationFrame(step) });
    else pause();
  };
  usePlayback.setState({ frame: requestAnimationFrame(step) });
}

export const togglePlaying = (): void => (isPlaying() ? pause() : play());
