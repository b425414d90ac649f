import type { EditorCommand } from '@/components/state/editor/extensions';
import { editCommands } from './edit';
import { fileCommands } from './file';
import { placeCommands } from './place';
import { viewCommands } from './view';

export const drawingCommands: readonly EditorCommand[] = [
  ...fileCommands,
  ...editCommands,
  ...placeCommands,
  ...viewCommands,
];
