import { listenToClipboard } from '../commands/clipboard';
import { useEditor } from '../editor/store';
import { listenToPrinting } from '../exports/print';
import { startProjects } from '../storage/start';
import { runShortcut } from './keyboard';

/** Opens the first project and listens to the window. Gives the function that stops listening. */
export function startEditor(): () => void {
  const stop = new AbortController();
  const { signal } = stop;
  window.addEventListener('keydown', runShortcut, { signal });
  listenToPrinting(signal);
  listenToClipboard(signal);
  const stopTitling = useEditor.subscribe(({ doc }, previous) => {
    if (doc.title !== previous.doc.title) document.title = `${doc.title} – Backlit`;
  });
  startProjects(signal);
  return () => {
    stop.abort();
    stopTitling();
  };
}
