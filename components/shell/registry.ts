import type { ComponentType } from 'react';
import type { ContextItems, EditorCommand, PanelEntry } from '../editor/extensions';
import { BomPanel } from '../bom/bom-panel';
import { drawingCommands } from '../commands';
import { DESIGN_PANEL, designCommand } from '../design/actions';
import { DesignPanel } from '../design/design-panel';
import { drawingDialogs } from '../dialogs';
import { ShareDialog } from '../exports/share-dialog';
import { simulationItems } from '../faults/menu';
import { StepDialog } from '../faults/step-dialog';
import { Inspector } from '../inspector/inspector';
import { LiveOverlay } from '../overlay/live-overlay';
import { ProbeTool } from '../overlay/probe-tool';
import { ReviewPanel } from '../review/review-panel';
import { simulateCommands } from '../run/commands';
import { resultPanels } from '../run/panels';
import { RunControls } from '../run/run-controls';
import { Timeline } from '../run/timeline';
import { signOffCommands, SignOffOverlay, SignOffPanel } from '../sign-off/sign-off-panel';
import { SIGN_OFF_PANEL } from '../sign-off/visit';
import { RecentDialog } from '../storage/recent-dialog';
import { EditModelButton } from '../vendor-model/edit-model-button';
import { ModelDialog } from '../vendor-model/model-dialog';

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
