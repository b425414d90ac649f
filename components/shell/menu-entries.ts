import { hasDrawing } from '@/components/features/deck/read-deck';
import type { EditorCommand, MenuEntry, MenuItem } from '@/components/state/editor/extensions';
import { useEditor } from '@/components/state/editor/store';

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
