import type { PanelEntry } from '@/components/state/layout';
import { EventsBadge, EventsPanel } from './events/events-panel';
import { FaultsBadge, FaultsPanel } from './faults/faults-panel';
import { MeasurementsPanel } from './measurements/measurements-panel';
import { Scope } from './scope/scope';

export const resultPanels: readonly PanelEntry[] = [
  { id: 'scope', title: 'Scope', Component: Scope, forDecks: true },
  { id: 'events', title: 'Events', Component: EventsPanel, Badge: EventsBadge, forDecks: true },
  { id: 'faults', title: 'Faults', Component: FaultsPanel, Badge: FaultsBadge },
  { id: 'measurements', title: 'Measurements', Component: MeasurementsPanel },
];
