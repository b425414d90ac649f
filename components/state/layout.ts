import type { ComponentType } from 'react';
import { windowStore } from './stores';

export type Region = 'left' | 'right' | 'bottom';

/** The tabs under the sheet. */
export type PanelId =
  | 'scope'
  | 'events'
  | 'faults'
  | 'measurements'
  | 'problems'
  | 'design'
  | 'review'
  | 'sign-off'
  | 'bom';

interface Layout {
  /** The tab that is in front. */
  readonly panel: PanelId;
  readonly folded: Readonly<Record<Region, boolean>>;
  /** True while the results take most of the window's height. */
  readonly enlarged: boolean;
}

export const useLayout = windowStore<Layout>({
  panel: 'scope',
  folded: { left: false, right: false, bottom: false },
  enlarged: false,
});

const { getState, setState } = useLayout;

export function fold(region: Region, folded = !getState().folded[region]): void {
  if (getState().folded[region] === folded) return;
  setState({ folded: { ...getState().folded, [region]: folded } });
}

export function enlargeResults(enlarged = !getState().enlarged): void {
  setState({ enlarged });
  fold('bottom', false);
}

export function showPanel(panel: PanelId): void {
  setState({ panel });
  fold('bottom', false);
}

/** A tab, as a feature hands it to the shell. */
export interface PanelEntry {
  readonly id: PanelId;
  readonly title: string;
  readonly Component: ComponentType;
  /** Drawn after the title, such as a count. */
  readonly Badge?: ComponentType;
  /** True if it has something to show for a SPICE deck too. */
  readonly forDecks?: boolean;
}
