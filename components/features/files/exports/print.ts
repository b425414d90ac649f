import { pictureBox, writeSvg } from '@/lib/formats/svg';
import { useEditor } from '@/components/state/editor';

/** However printing is started, the paper gets the drawing alone, fitted to one page. */
export function listenToPrinting(signal: AbortSignal): void {
  const paper = Object.assign(document.createElement('div'), { id: 'paper' });
  const fill = (): void => {
    const { doc } = useEditor.getState();
    const { width, height } = pictureBox(doc);
    if (doc.deck === undefined) paper.innerHTML = writeSvg(doc);
    else paper.textContent = doc.deck;
    paper.className = doc.deck !== undefined ? 'listing' : width > height ? 'wide' : 'tall';
    document.body.append(paper);
  };
  window.addEventListener('beforeprint', fill, { signal });
  window.addEventListener('afterprint', () => paper.remove(), { signal });
}
