import { sizeOf } from '@/lib/editor/selection';
import { GRID } from '@/lib/parts/kit/symbol';
import type { Position } from '@/lib/schematic/document';
import { shifted, snapPoint } from '@/lib/schematic/plane';
import { useEditor } from '@/components/state/editor';
import { focusSheet, keepInView, panBy, toSheet, zoomBy } from '@/components/state/viewport';
import { editInPlace } from '../gestures/fields';
import { pointerOrMiddle, useGesture } from '../gestures/gesture';
import { nudge } from '../gestures/nudge';
import { hitAt, pointAt, pressAt, releaseAt, setHover } from '../gestures/pointer';
import { wheelReader } from './wheel';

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

/** Pixels for each move of the pointer. */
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

/** Turns the sheet's mouse, trackpad and key events into gestures. Gives the function that stops it. */
export function listenToSheet(sheet: HTMLElement): () => void {
  const stop = new AbortController();
  const on = <K extends keyof HTMLElementEventMap>(
    type: K,
    listener: (event: HTMLElementEventMap[K]) => void,
  ): void =>
    sheet.addEventListener(type, (event) => isOnControl(event) || listener(event), {
      signal: stop.signal,
      passive: false,
    });

  const readWheel = wheelReader();
  let spaceHeld = false;
  let panning: Position | undefined;
  /** How many presses in a row began with nothing under way: only two such are a double click. */
  let plainPresses = 0;

  on('pointerdown', (event) => {
    focusSheet();
    if (event.button === 1 || (event.button === 0 && spaceHeld)) {
      event.preventDefault();
      panning = { x: event.clientX, y: event.clientY };
    } else if (event.button === 0) {
      const idle = !useGesture.getState().gesture && useEditor.getState().tool === 'select';
      plainPresses = idle ? plainPresses + 1 : 0;
      pointAt(toSheet(event));
      pressAt(toSheet(event), event.shiftKey || event.ctrlKey || event.metaKey);
    } else return;
    if (panning || useGesture.getState().gesture) sheet.setPointerCapture(event.pointerId);
  });
  on('pointermove', (event) => {
    if (!panning) {
      if (sheet.hasPointerCapture(event.pointerId))
        panTowards(event, sheet.getBoundingClientRect());
      return pointAt(toSheet(event));
    }
    panBy(event.clientX - panning.x, event.clientY - panning.y);
    panning = { x: event.clientX, y: event.clientY };
  });
  on('pointerup', (event) => {
    if (panning) panning = undefined;
    else if (event.button === 0) releaseAt(toSheet(event), event);
  });
  on('pointercancel', () => (panning = undefined));
  on('pointerleave', () => {
    setHover(undefined);
    if (!useGesture.getState().gesture)
      useGesture.setState({ pointer: undefined, target: undefined });
  });
  on('dblclick', (event) => plainPresses >= 2 && editInPlace(hitAt(toSheet(event))));
  on('wheel', (event) => {
    event.preventDefault();
    const turn = readWheel(event);
    if ('zoom' in turn) zoomBy(turn.zoom, toSheet(event));
    else panBy(-turn.x, -turn.y);
    pointAt(toSheet(event));
  });
  on('keydown', (event) => event.target === sheet && steer(event));

  const watchSpace = (event: Event): void => {
    const isKey = event instanceof KeyboardEvent;
    if (isKey && event.key !== ' ') return;
    spaceHeld = event.type === 'keydown' && !isOnControl(event);
    sheet.toggleAttribute('data-pan', spaceHeld);
  };
  for (const type of ['keydown', 'keyup', 'blur']) {
    window.addEventListener(type, watchSpace, { signal: stop.signal });
  }
  return () => stop.abort();
}
