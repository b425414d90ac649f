import { create } from 'zustand';
import type { Overlay } from './lines';

interface ScopeState {
  /** The time of the second cursor. The first is the one that the drawing follows. */
  readonly second: number | undefined;
  /** Probes that are listed but not drawn. */
  readonly hidden: readonly string[];
  readonly overlay: Overlay | undefined;
  /** Absent: as the width allows. */
  readonly allStatistics?: boolean;
}

const FRESH: ScopeState = { second: undefined, hidden: [], overlay: undefined };

/** What the scope shows besides that which the project holds. */
export const useScope = create<ScopeState>(() => FRESH);

export const resetScope = (): void => useScope.setState(FRESH);

export const toggleHidden = (probe: string): void =>
  useScope.setState(({ hidden }) => ({
    hidden: hidden.includes(probe) ? hidden.filter((other) => other !== probe) : [...hidden, probe],
  }));

export const changeOverlay = (change: Partial<Overlay>): void =>
  useScope.setState(({ overlay }) => ({ overlay: overlay && { ...overlay, ...change } }));
