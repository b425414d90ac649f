import type { ReactFlowInstance } from '@xyflow/react';
import type { Box } from '@/lib/parts/kit/symbol';
import type { Position } from '@/lib/schematic/document';
import { boxAround, centreOf, contains, cornersOf, grown } from '@/lib/schematic/plane';
import { boundsOf } from '@/lib/schematic/sheet-contents';
import { useEditor } from './editor';

export const MIN_ZOOM = 0.05;
export const MAX_ZOOM = 8;
/** A small drawing is not blown up to fill the view. */
const LARGEST_FIT = 1.25;
const READABLE_ZOOM = 0.9;
/** Pixels. */
const MARGIN = 18;

type Flow = Pick<ReactFlowInstance, 'getViewport' | 'setViewport'>;

let view: { flow: Flow; element: HTMLElement } | undefined;
let fitted = false;

/** Lets commands, which live outside React, move the view. */
export function attachView(flow: Flow, element: HTMLElement): () => void {
  view = { flow, element };
  // A drawing that was fitted stays so as panels fold and the window is resized.
  const observer = new ResizeObserver(() => fitted && zoomToFit());
  observer.observe(element);
  return () => {
    observer.disconnect();
    view = undefined;
  };
}

export const focusSheet = (): void => view?.element.focus({ preventScroll: true });

export const currentZoom = (): number => view?.flow.getViewport().zoom ?? 1;

export function toSheet({ clientX, clientY }: { clientX: number; clientY: number }): Position {
  if (!view) return { x: 0, y: 0 };
  const { left, top } = view.element.getBoundingClientRect();
  const { x, y, zoom } = view.flow.getViewport();
  return { x: (clientX - left - x) / zoom, y: (clientY - top - y) / zoom };
}

export function visibleBox(): Box {
  if (!view) return boxAround([]);
  const { x, y, zoom } = view.flow.getViewport();
  const { clientWidth, clientHeight } = view.element;
  return { x: -x / zoom, y: -y / zoom, width: clientWidth / zoom, height: clientHeight / zoom };
}

const limited = (zoom: number): number => Math.min(Math.max(zoom, MIN_ZOOM), MAX_ZOOM);

function moveTo(x: number, y: number, zoom: number): void {
  fitted = false;
  void view?.flow.setViewport({ x, y, zoom });
}

/** In pixels. */
export function panBy(right: number, down: number): void {
  if (!view) return;
  const { x, y, zoom } = view.flow.getViewport();
  moveTo(x + right, y + down, zoom);
}

/** The point `about` stays where it is on the screen. */
export function zoomBy(factor: number, about = centreOf(visibleBox())): void {
  if (!view) return;
  const { x, y, zoom } = view.flow.getViewport();
  const next = limited(zoom * factor);
  moveTo(x + about.x * (zoom - next), y + about.y * (zoom - next), next);
}

function frame(box: Box, largest: number): void {
  if (!view) return;
  const { clientWidth: width, clientHeight: height } = view.element;
  const zoom = limited(
    Math.min(largest, (width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height),
  );
  const middle = centreOf(box);
  moveTo(Math.round(width / 2 - middle.x * zoom), Math.round(height / 2 - middle.y * zoom), zoom);
}

export function zoomToFit(): void {
  const bounds = boundsOf(useEditor.getState().doc);
  frame(grown(bounds, 1), LARGEST_FIT);
  fitted = bounds.width > 0;
}

const inView = (box: Box): boolean =>
  cornersOf(box).every((corner) => contains(visibleBox(), corner));

/** Moves the view only if the box is out of it, or too small to read. */
export function bringIntoView(box: Box): void {
  if (inView(box) && currentZoom() >= READABLE_ZOOM) return;
  frame(grown(box, 20), Math.max(currentZoom(), READABLE_ZOOM));
}

/** Pans just far enough to show a point. */
export function keepInView({ x, y }: Position): void {
  const zoom = currentZoom();
  const box = grown(visibleBox(), -MARGIN / zoom);
  const past = (value: number, from: number, length: number): number =>
    Math.min(value - from, 0) + Math.max(value - from - length, 0);
  const [right, down] = [past(x, box.x, box.width), past(y, box.y, box.height)];
  if (right !== 0 || down !== 0) panBy(-right * zoom, -down * zoom);
}

/** So many pixels in sheet units, but never so far as to confuse neighbouring grid lines. */
export const reachOf = (pixels: number): number =>
  Math.min(Math.max(pixels / currentZoom(), 2.5), 8);
