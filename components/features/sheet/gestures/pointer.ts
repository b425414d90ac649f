import { toggleNoConnect } from '@/lib/editor/wires';
import type { Position } from '@/lib/schematic/document';
import { wireCounts } from '@/lib/schematic/drawing';
import { endKey } from '@/lib/schematic/geometry';
import { snapPoint } from '@/lib/schematic/plane';
import { hitTest, type Hit } from '@/lib/schematic/sheet-contents';
import { run, setTool, useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { reachOf } from '@/components/state/viewport';
import { writeNote } from './fields';
import { startGesture, useGesture } from './gesture';
import { pressing } from './select';
import { showTarget, stopNear, wireFrom } from './wiring';

// What the mouse and the keyboard's cursor do, in the sheet's coordinates.

export const hitAt = (point: Position): Hit | undefined =>
  hitTest(useEditor.getState().doc, point, reachOf(6));

export function setHover(hover: Hit | undefined): void {
  if (JSON.stringify(hover) !== JSON.stringify(useEditor.getState().hover))
    useEditor.setState({ hover });
}

export function pointAt(pointer: Position, byKeyboard = false): void {
  useGesture.setState({ pointer, byKeyboard });
  const { gesture } = useGesture.getState();
  if (gesture) return gesture.move(pointer);
  setHover(hitAt(pointer));
  if (useEditor.getState().tool === 'wire') showTarget(stopNear(pointer));
}

/** A press on a pin, or on the open end of a wire, starts a wire without the wire tool. */
const startsWire = (hit: Hit | undefined): boolean =>
  hit?.kind === 'pin' ||
  (hit?.kind === 'junction' &&
    wireCounts(useEditor.getState().doc.wires).get(endKey({ junction: hit.id })) === 1);

export function flagPin(hit: Hit | undefined): void {
  if (hit?.kind !== 'pin') return;
  const before = useEditor.getState().doc;
  run(toggleNoConnect({ part: hit.id, pin: hit.pin }));
  if (useEditor.getState().doc === before) notify('That pin has a wire. Delete the wire first.');
}

export function pressAt(point: Position, adding: boolean): void {
  const { gesture } = useGesture.getState();
  if (gesture) return gesture.press?.(point);
  const { tool } = useEditor.getState();
  const hit = hitAt(point);
  if (tool === 'no-connect') flagPin(hit);
  else if (tool === 'wire' || (tool === 'select' && !adding && startsWire(hit))) {
    startGesture(wireFrom(stopNear(point)), point);
  } else if (tool === 'select') startGesture(pressing(hit, point, adding));
}

export function releaseAt(point: Position, keys: { shiftKey: boolean }): void {
  const { gesture } = useGesture.getState();
  if (gesture) gesture.release?.(point, keys);
  else if (useEditor.getState().tool === 'note') {
    setTool('select');
    writeNote(snapPoint(point));
  }
  if (!useGesture.getState().gesture) setHover(hitAt(point));
}
