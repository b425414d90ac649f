import { useStore } from 'zustand';
import { connectWorker } from '@/lib/worker/connect';
import type { Span } from '@/lib/worker/curve';
import type { Results } from '@/lib/worker/results';
import { Session } from '@/lib/worker/session';
import { useEditor } from '../editor';
import { resetWithProject } from '../stores';
import { clamp, fitted } from './time-axis';

export const session = new Session(connectWorker);

resetWithProject(() => session.clear());

export const results = session.store.getState;
const { setState } = session.store;

export const useResults = <T>(selector: (state: Results) => T): T =>
  useStore(session.store, selector);

/** The end of the time axis. */
export const stopOf = ({ run, ghost }: Results): number =>
  (run ?? ghost)?.stop ?? useEditor.getState().doc.settings.stop;

let whole: Span = { from: 0, to: 0 };

/**
 * The span of time on the scope. The object is kept while the span is, so that React sees no
 * change.
 */
export function viewOf(state: Results): Span {
  if (whole.to !== stopOf(state)) whole = { from: 0, to: stopOf(state) };
  return state.view ?? whole;
}

/** Zooms the scope to a span, or without one to the whole run. */
export const setView = (view?: Span): void =>
  setState({ view: view && fitted(view, stopOf(results())) });

/** With no time, the cursor follows the end of the run. */
export const setCursor = (time?: number): void =>
  setState({ cursor: time === undefined ? undefined : clamp(time, 0, stopOf(results())) });

/** Moves the cursor, and the view too if the cursor would be out of it. */
export function goTo(time: number): void {
  const { from, to } = viewOf(results());
  setCursor(time);
  if (time < from || time > to)
    setView({ from: time - (to - from) / 2, to: time + (to - from) / 2 });
}

export const togglePinned = (): void =>
  setState(({ pinned, run }) => ({ pinned: pinned ? undefined : run }));

export const forgetGhost = (): void => setState({ ghost: undefined });

export const watchSignals = (watched: readonly string[]): void => setState({ watched });
