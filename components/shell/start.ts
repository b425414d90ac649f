import { listenToClipboard } from '@/components/features/sheet/commands/clipboard';
import { useEditor } from '@/components/state/editor/store';
import { listenToPrinting } from '@/components/features/files/exports/print';
import { startProjects } from '@/components/features/files/storage/start';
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
