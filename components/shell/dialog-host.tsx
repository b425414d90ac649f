import { useEffect, type ComponentType, type ReactNode } from 'react';
import { ShareDialog } from '@/components/features/files/exports/share-dialog';
import { RecentDialog } from '@/components/features/files/storage/recent-dialog';
import { UnsavedDialog } from '@/components/features/files/storage/unsaved-dialog';
import { ModelDialog } from '@/components/features/inspector/vendor-model/model-dialog';
import { StepDialog } from '@/components/features/results/faults/step-dialog';
import { placeModel } from '@/components/features/sheet/commands/place';
import { AddPartDialog } from '@/components/features/sheet/dialogs/add-part-dialog';
import { FindDialog } from '@/components/features/sheet/dialogs/find-dialog';
import { TitleDialog } from '@/components/features/sheet/dialogs/title-dialog';
import {
  closeDialog,
  useDialog,
  type DialogId,
  type DialogProps,
  type OpenDialog,
} from '@/components/state/dialogs';
import { focusSheet } from '@/components/state/viewport';
import { CommandPalette } from './command-palette';
import { ShortcutsDialog } from './shortcuts-dialog';

/** The component that draws each of the dialogs in state/dialogs.ts. */
const DIALOGS: { readonly [Id in DialogId]: ComponentType<DialogProps<Id>> } = {
  'add-part': AddPartDialog,
  commands: CommandPalette,
  find: FindDialog,
  recent: RecentDialog,
  share: ShareDialog,
  shortcuts: ShortcutsDialog,
  'spice-model': (props) => <ModelDialog {...props} onPlace={placeModel} />,
  step: StepDialog,
  'title-block': TitleDialog,
  unsaved: UnsavedDialog,
};

function DialogOf<Id extends DialogId>({ id, payload }: OpenDialog<Id>): ReactNode {
  const Dialog: ComponentType<DialogProps<Id>> = DIALOGS[id];
  return <Dialog payload={payload} onClose={closeDialog} />;
}

/** Shows the dialog that is open, and gives the focus back to the sheet when it closes. */
export function DialogHost(): ReactNode {
  const open = useDialog((state) => state.open);
  useEffect(() => {
    if (!open && document.activeElement === document.body) focusSheet();
  }, [open]);
  return open && <DialogOf {...open} />;
}
