import type { EditorCommand } from '@/components/state/editor/extensions';

/** Puts commands together in one section of a menu. */
export const inSection = (
  menu: EditorCommand['menu'],
  section: string,
  commands: readonly Omit<EditorCommand, 'menu' | 'section'>[],
): EditorCommand[] => commands.map((command) => ({ ...command, menu, section }));
