import { create } from 'zustand';
import { lengthOf } from '../scope/time-axis';
import { results, setCursor, viewOf } from '@/components/state/run/store';

/** The cursor crosses the view in this time, so zooming in gives slow motion. */
const SWEEP_MS = 10_000;

export const usePlayback = create(() => ({ playing: false }));

let frame = 0;

export function pause(): void {
  cancelAnimationFrame(frame);
  usePlayback.setState({ playing: false });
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
    if (next < end || waits) frame = requestAnimationFrame(step);
    else pause();
  };
  frame = requestAnimationFrame(step);
  usePlayback.setState({ playing: true });
}

export const togglePlaying = (): void => (usePlayback.getState().playing ? pause() : play());
