import type { ComponentType } from 'react';
import type { ContextItems, EditorCommand, PanelEntry } from '@/components/state/editor/extensions';
import { BomPanel } from '@/components/features/bom/bom-panel';
import { drawingCommands } from '@/components/features/sheet/commands';
import { DESIGN_PANEL, designCommand } from '@/components/features/design/actions';
import { DesignPanel } from '@/components/features/design/design-panel';
import { drawingDialogs } from './dialogs';
import { ShareDialog } from '@/components/features/files/exports/share-dialog';
import { simulationItems } from '@/components/features/results/faults/menu';
import { StepDialog } from '@/components/features/results/faults/step-dialog';
import { Inspector } from '@/components/features/inspector/inspector';
import { LiveOverlay } from '@/components/features/sheet/overlay/live-overlay';
import { ProbeTool } from '@/components/features/sheet/overlay/probe-tool';
import { ReviewPanel } from '@/components/features/checks/review/review-panel';
import { simulateCommands } from '@/components/features/results/run/commands';
import { resultPanels } from '@/components/features/results/run/panels';
import { RunControls } from '@/components/features/results/run/run-controls';
import { Timeline } from '@/components/features/results/run/timeline';
import {
  signOffCommands,
  SignOffOverlay,
  SignOffPanel,
} from '@/components/features/checks/sign-off/sign-off-panel';
import { SIGN_OFF_PANEL } from '@/components/features/checks/sign-off/visit';
import { RecentDialog } from '@/components/features/files/storage/recent-dialog';
import { EditModelButton } from '@/components/features/inspector/vendor-model/edit-model-button';
import { ModelDialog } from '@/components/features/inspector/vendor-model/model-dialog';

// All that plugs into the shell, one line each.

/** The tabs under the sheet. */
export const panels: readonly PanelEntry[] = [
  ...resultPanels,
  { id: DESIGN_PANEL, title: 'Design', Component: DesignPanel },
  { id: 'review', title: 'Review', Component: ReviewPanel },
  { id: SIGN_OFF_PANEL, title: 'Sign-off', Component: SignOffPanel },
  { id: 'bom', title: 'BOM', Component: BomPanel },
];

/** In the row of the tabs, after them. */
export const tabRowItems: readonly ComponentType[] = [Timeline];

/** Stacked in the right-hand panel. */
export const sidebar: readonly ComponentType[] = [Inspector, EditModelButton];

/** At the right of the toolbar. Always mounted, so they may also hold effects and dialogs. */
export const toolbarItems: readonly ComponentType[] = [RunControls];

/** Children of React Flow, over the drawing. */
export const overlays: readonly ComponentType[] = [LiveOverlay, ProbeTool, SignOffOverlay];

export const contextItems: readonly ContextItems[] = [simulationItems];

/** By the id that `showDialog` takes. */
export const dialogs: Readonly<Record<string, ComponentType<{ onClose(): void }>>> = {
  ...drawingDialogs,
  step: StepDialog,
  recent: RecentDialog,
  share: ShareDialog,
  'spice-model': ModelDialog,
};

export const commands: readonly EditorCommand[] = [
  ...drawingCommands,
  designCommand,
  ...simulateCommands,
  ...signOffCommands,
];
