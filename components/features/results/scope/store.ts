import { projectStore, windowStore } from '@/components/state/stores';
import type { Overlay } from './lines';

interface ScopeState {
  /** The time of the second cursor. The first is the one that the drawing follows. */
  readonly second: number | undefined;
  /** Probes that are listed but not drawn. */
  readonly hidden: readonly string[];
  readonly overlay: Overlay | undefined;
}

/** What the scope shows besides that which the project holds. */
export const useScope = projectStore<ScopeState>({
  second: undefined,
  hidden: [],
  overlay: undefined,
});

interface LegendState {
  /** Whether it has all its columns. Until the user chooses, the window's width decides. */
  readonly allStatistics?: boolean;
  /** Whether its statistics take in the start-up, while the scope is not zoomed in. */
  readonly wholeRun?: boolean;
}

export const useLegend = windowStore<LegendState>({});

export const toggleHidden = (probe: string): void =>
  useScope.setState(({ hidden }) => ({
    hidden: hidden.includes(probe) ? hidden.filter((other) => other !== probe) : [...hidden, probe],
  }));

export const changeOverlay = (change: Partial<Overlay>): void =>
  useScope.setState(({ overlay }) => ({ overlay: overlay && { ...overlay, ...change } }));
