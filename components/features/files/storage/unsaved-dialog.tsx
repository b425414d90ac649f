import type { ReactNode } from 'react';
import type { DialogProps } from '@/components/state/dialogs';
import { useEditor } from '@/components/state/editor';
import { saveProject } from '@/components/state/project/files';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';

export function UnsavedDialog({ payload, onClose }: DialogProps<'unsaved'>): ReactNode {
  const title = useEditor((state) => state.doc.title);
  const goOn = (): void => {
    onClose();
    payload.proceed();
  };
  return (
    <Dialog title="Save your changes first?" onClose={onClose}>
      <p className="wrap-break-word">
        “{title}” has changes that are not in a file, and that this browser could not store.
      </p>
      <div className="mt-4 flex flex-row-reverse gap-2">
        <Button
          look="primary"
          onClick={() => {
            saveProject();
            goOn();
          }}
        >
          Save
        </Button>
        <Button onClick={onClose}>Cancel</Button>
        <Button look="quiet" className="mr-auto -ml-2.5 text-danger" onClick={goOn}>
          Discard changes
        </Button>
      </div>
    </Dialog>
  );
}
