import type { LucideIcon } from 'lucide-react';
import type { Schematic } from '@/lib/schematic/document';
import type { Hit } from '@/lib/schematic/sheet-contents';
import type { MenuEntry, MenuItem } from '@/components/ui/menu';
import { hasDrawing, useEditor, type EditorState } from './editor';

/** The menus, in the order of the menu bar. */
export const MENUS = ['File', 'Edit', 'Place', 'Simulate', 'View', 'Help'] as const;

/** Menus, keys, the command palette and the sheet of shortcuts all follow from these. */
export interface EditorCommand {
  readonly id: string;
  readonly title: string;
  readonly menu: (typeof MENUS)[number];
  /** Commands of one submenu are listed under its name. */
  readonly submenu?: string;
  /** A line separates the commands of different sections. */
  readonly section?: string;
  /** Such as `R`, `Shift+R`, `F5` or `Mod+Z`, where Mod is Ctrl or ⌘. The first is shown. */
  readonly keys?: readonly string[];
  /** True if its keys work while a text field has the focus, or only once its entry is committed. */
  readonly whileTyping?: boolean | 'once committed';
  /** True if the browser turns its keys into an event that is handled elsewhere, as for pasting. */
  readonly nativeKeys?: boolean;
  readonly icon?: LucideIcon;
  enabled?(state: EditorState): boolean;
  run(): void;
}

/** What a right click offers for the thing under the pointer. */
export type ContextItems = (target: Hit | undefined, doc: Schematic) => readonly MenuEntry[];

/** Puts commands together in one section of a menu. */
export const inSection = (
  menu: EditorCommand['menu'],
  section: string,
  commands: readonly Omit<EditorCommand, 'menu' | 'section'>[],
): EditorCommand[] => commands.map((command) => ({ ...command, menu, section }));

export function isEnabled(command: EditorCommand): boolean {
  const state = useEditor.getState();
  if (command.menu === 'Place' && !hasDrawing(state)) return false;
  return command.enabled?.(state) ?? true;
}

const itemOf = (command: EditorCommand): MenuItem => ({
  title: command.title,
  icon: command.icon,
  keys: command.keys?.[0],
  disabled: !isEnabled(command),
  // The menu holds on to the focus until it has closed.
  run: () => setTimeout(command.run),
});

/** Commands as a menu shows them: in sections, with their submenus. */
export function menuEntries(commands: readonly EditorCommand[]): MenuEntry[] {
  const sections = [...new Set(commands.map(({ section }) => section))];
  return sections.flatMap((name) => {
    const section = commands.filter((command) => command.section === name);
    const items = section.flatMap((command): MenuItem[] => {
      if (!command.submenu) return [itemOf(command)];
      const siblings = section.filter(({ submenu }) => submenu === command.submenu);
      if (siblings[0] !== command) return [];
      const disabled = !siblings.some(isEnabled);
      return [{ title: command.submenu, items: siblings.map(itemOf), disabled }];
    });
    return [...items, 'separator' as const];
  });
}
