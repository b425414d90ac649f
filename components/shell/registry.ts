import type { ComponentType } from 'react';
import type { ContextItems, EditorCommand, PanelEntry } from '../editor/extensions';
import { drawingCommands } from '../commands';
import { drawingDialogs } from '../dialogs';

// All that plugs into the shell, one line each.

/** The tabs under the sheet. */
export const panels: readonly PanelEntry[] = [];

/** In the row of the tabs, after them. */
export const tabRowItems: readonly ComponentType[] = [];

/** Stacked in the right-hand panel. */
export const sidebar: readonly ComponentType[] = [];

/** At the right of the toolbar. Always mounted, so they may also hold effects and dialogs. */
export const toolbarItems: readonly ComponentType[] = [];

/** Children of React Flow, over the drawing. */
export const overlays: readonly ComponentType[] = [];

export const contextItems: readonly ContextItems[] = [];

/** By the id that `showDialog` takes. */
export const dialogs: Readonly<Record<string, ComponentType<{ onClose(): void }>>> = {
  ...drawingDialogs,
};

export const commands: readonly EditorCommand[] = [...drawingCommands];
