import type { ReactNode } from 'react';
import { openWithoutAsking, saveProject, useWaitingProject } from '../editor/project';
import { useEditor } from '../editor/store';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';

export function UnsavedDialog({ onClose }: { onClose(): void }): ReactNode {
  const title = useEditor((state) => state.doc.title);
  const waiting = useWaitingProject((state) => state.waiting);
  const goOn = (): void => {
    onClose();
    if (waiting) openWithoutAsking(waiting);
  };
  return (
    <Dialog title="Save your changes first?" onClose={onClose}>
      <p className="wrap-break-word">“{title}” has changes that are not in a file yet.</p>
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
