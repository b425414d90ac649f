import type { EditorCommand } from '@/components/state/editor/extensions';
import { showPanel } from '@/components/state/editor/store';
import { commands, panels } from './registry';

/** The registered commands, and one to bring up each panel. */
export const allCommands = (): readonly EditorCommand[] => [
  ...commands,
  ...panels.map(({ id, title }, index) => ({
    id: `panel-${id}`,
    title: `Show ${title}`,
    menu: 'View' as const,
    section: 'panels',
    keys: index < 9 ? [`Alt+${index + 1}`] : [],
    run: () => showPanel(id),
  })),
];

export function commandNamed(id: string): EditorCommand {
  const command = allCommands().find((known) => known.id === id);
  if (!command) throw new Error(`There is no command "${id}".`);
  return command;
}
