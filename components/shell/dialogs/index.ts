import { AddPartDialog, CommandPalette, FindDialog } from './search-dialogs';
import { ShortcutsDialog } from './shortcuts-dialog';
import { TitleDialog } from './title-dialog';
import { UnsavedDialog } from './unsaved-dialog';

export const drawingDialogs = {
  'add-part': AddPartDialog,
  commands: CommandPalette,
  find: FindDialog,
  shortcuts: ShortcutsDialog,
  'title-block': TitleDialog,
  unsaved: UnsavedDialog,
};
