import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Schematic } from '@/lib/schematic/document';
import type { Hit } from '@/lib/schematic/sheet-contents';
import type { EditorState } from './store';

/** In the order of the menu bar. */
export const MENUS = ['File', 'Edit', 'Place', 'Simulate', 'View', 'Help'] as const;

/** Menus, keys, the command palette and the sheet of shortcuts all follow from these. */
export interface EditorCommand {
  readonly id: string;
  readonly title: string;
  readonly menu: (typeof MENUS)[number];
  /** Commands of one submenu are listed under its name. */
  readonly submenu?: string;
  /** A line parts commands of different sections. */
  readonly section?: string;
  /** Such as `R`, `Shift+R`, `F5` or `Mod+Z`, where Mod is Ctrl or ⌘. The first is shown. */
  readonly keys?: readonly string[];
  /** True if its keys work while a text field has the focus. */
  readonly whileTyping?: boolean;
  /** True if the browser turns its keys into an event that is handled elsewhere, as for pasting. */
  readonly nativeKeys?: boolean;
  readonly icon?: LucideIcon;
  enabled?(state: EditorState): boolean;
  run(): void;
}

export interface PanelEntry {
  readonly id: string;
  readonly title: string;
  readonly Component: ComponentType;
  /** Drawn after the title, such as a count. */
  readonly Badge?: ComponentType;
  /** True if it has something to show for a SPICE deck too. */
  readonly forDecks?: boolean;
}

export interface MenuItem {
  readonly title: string;
  readonly keys?: string;
  readonly icon?: LucideIcon;
  readonly disabled?: boolean;
  readonly items?: readonly MenuEntry[];
  run?(): void;
}

export type MenuEntry = MenuItem | 'separator';

/** What a right click offers for the thing under the pointer. */
export type ContextItems = (target: Hit | undefined, doc: Schematic) => readonly MenuEntry[];
