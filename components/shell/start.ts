import { examples } from '@/examples';
import { listenToClipboard } from '../commands/clipboard';
import { hasUnsavedWork } from '../editor/project';
import { openProject, useEditor } from '../editor/store';
import { runShortcut } from './keyboard';

/** Opens the first project and listens to the window. Gives the function that stops listening. */
export function startEditor(): () => void {
  const stop = new AbortController();
  const { signal } = stop;
  window.addEventListener('keydown', runShortcut, { signal });
  window.addEventListener('beforeunload', (event) => hasUnsavedWork() && event.preventDefault(), {
    signal,
  });
  listenToClipboard(signal);
  const stopTitling = useEditor.subscribe(({ doc }, previous) => {
    if (doc.title !== previous.doc.title) document.title = `${doc.title} – Backlit`;
  });
  if (useEditor.getState().projectId === 0) openProject(examples[0].open());
  return () => {
    stop.abort();
    stopTitling();
  };
}
