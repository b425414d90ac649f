import { useEditor } from '@/components/state/editor';
import { subscribeUntil } from '@/components/state/stores';
import { declineOffer } from './canvas/application-offer';
import { listenToClipboard } from './commands/clipboard';
import { endGesture, useGesture } from './gestures/gesture';

export function startSheet(signal: AbortSignal): void {
  listenToClipboard(signal);
  subscribeUntil(signal, useEditor, ({ doc, tool }, before) => {
    const edited = doc !== before.doc;
    // A gesture holds ids of the document that it began on, so it cannot outlast an edit.
    if (tool !== before.tool || (edited && useGesture.getState().gesture)) endGesture();
    // Going on with the drawing is an answer to the offer too.
    if (edited) declineOffer();
  });
}
