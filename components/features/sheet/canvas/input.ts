import { sizeOf } from '@/lib/editor/selection';
import { GRID } from '@/lib/parts/kit/symbol';
import type { Position } from '@/lib/schematic/document';
import { shifted, snapPoint } from '@/lib/schematic/plane';
import { useEditor } from '@/components/state/editor';
import { focusSheet, keepInView, panBy, toSheet } from '@/components/state/viewport';
import { editInPlace } from '../gestures/fields';
import { pointerOrMiddle, useGesture } from '../gestures/gesture';
import { nudge } from '../gestures/nudge';
import { hitAt, pointAt, pressAt, releaseAt, setHover } from '../gestures/pointer';
import { wheelReader, zoomingEvent } from './wheel';

const ARROWS = new Map<string, Position>([
  ['ArrowLeft', { x: -1, y: 0 }],
  ['ArrowRight', { x: 1, y: 0 }],
  ['ArrowUp', { x: 0, y: -1 }],
  ['ArrowDown', { x: 0, y: 1 }],
]);
const LONG_STEP = 5 * GRID;

/** Controls that lie over the drawing keep their own events. */
const isOnControl = ({ target }: Event): boolean =>
  target instanceof Element &&
  target.closest('button, input, textarea, select, a, [data-control]') !== null;

/** The view moves by this many pixels for each move of the pointer beyond the sheet's edge. */
const EDGE_PAN = 10;

/** A drag that goes past the sheet's edge takes the view along. */
function panTowards(
  { clientX, clientY }: PointerEvent,
  { left, right, top, bottom }: DOMRect,
): void {
  const across = Number(clientX < left) - Number(clientX > right);
  const down = Number(clientY < top) - Number(clientY > bottom);
  if (across !== 0 || down !== 0) panBy(across * EDGE_PAN, down * EDGE_PAN);
}

/** Arrow keys move the selection, or else a cursor at which Enter clicks. */
function steer(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = ARROWS.get(event.key);
  if (arrow) {
    const step = event.shiftKey ? LONG_STEP : GRID;
    const by = { x: arrow.x * step, y: arrow.y * step };
    const { selection, tool } = useEditor.getState();
    if (tool === 'select' && !useGesture.getState().gesture && sizeOf(selection) > 0) nudge(by);
    else {
      const point = shifted(snapPoint(pointerOrMiddle()), by);
      keepInView(point);
      pointAt(point, true);
    }
  } else if (event.key === 'Enter') {
    const point = pointerOrMiddle();
    pressAt(point, event.shiftKey);
    releaseAt(point, event);
  } else return;
  event.preventDefault();
}

/**
 * Turns the sheet's mouse, touch and key events into gestures, and leaves to React Flow those that
 * pan or zoom. It returns the function that stops it.
 */
export function listenToSheet(sheet: HTMLElement, isSpaceHeld: () => boolean): () => void {
  const stop = new AbortController();
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
    options?: AddEventListenerOptions,
  ): void =>
    sheet.addEventListener(type, (event) => isOnControl(event) || listener(event), {
      signal: stop.signal,
      ...options,
    });

  /** True while React Flow pans with a drag, which must not move or end a gesture. */
  let panning = false;
  /** How many presses in a row began with nothing under way: only two such are a double click. */
  let plainPresses = 0;

  on('pointerdown', (event) => {
    focusSheet();
    panning = event.button === 1 || (event.button === 0 && isSpaceHeld());
    // Captured by the sheet itself, the press would not reach React Flow's pane inside it.
    if (panning) return (event.target as Element).setPointerCapture(event.pointerId);
    if (event.button !== 0) return;
    const idle = !useGesture.getState().gesture && useEditor.getState().tool === 'select';
    plainPresses = idle ? plainPresses + 1 : 0;
    pointAt(toSheet(event));
    pressAt(toSheet(event), event.shiftKey || event.ctrlKey || event.metaKey);
    if (useGesture.getState().gesture) sheet.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    if (panning) return;
    if (sheet.hasPointerCapture(event.pointerId)) panTowards(event, sheet.getBoundingClientRect());
    pointAt(toSheet(event));
  });
  on('pointerup', (event) => {
    if (!panning && event.button === 0) releaseAt(toSheet(event), event);
    panning = false;
  });
  on('pointercancel', () => (panning = false));
  // A finger selects and draws as the left button does. React Flow would pan with it.
  on('touchstart', (event) => panning || event.stopPropagation(), { capture: true, passive: true });
  on('pointerleave', () => {
    setHover(undefined);
    if (!useGesture.getState().gesture)
      useGesture.setState({ pointer: undefined, target: undefined });
  });
  on('dblclick', (event) => plainPresses >= 2 && editInPlace(hitAt(toSheet(event))));
  on('keydown', (event) => event.target === sheet && steer(event));

  const readWheel = wheelReader();
  const turnWheel = (event: WheelEvent): void => {
    // The only wheel event that does not come from the user is the one that is passed on below.
    if (!event.isTrusted) return;
    event.preventDefault();
    event.stopPropagation();
    const turn = readWheel(event);
    if ('zoom' in turn) event.target?.dispatchEvent(zoomingEvent(event, turn.zoom));
    else panBy(-turn.x, -turn.y);
    pointAt(toSheet(event));
  };
  on('wheel', turnWheel, { capture: true, passive: false });
  return () => stop.abort();
}
