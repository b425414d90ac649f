import type { EditorCommand } from '@/components/state/commands';
import { editCommands } from './edit';
import { placeCommands } from './place';
import { viewCommands } from './view';

export const drawingCommands: readonly EditorCommand[] = [
  ...editCommands,
  ...placeCommands,
  ...viewCommands,
];
