import { drawWire } from '@/lib/editor/wires';
import { thingsAt } from '@/lib/layout/junctions';
import type { Position, Schematic } from '@/lib/schematic/document';
import { bodyOf, placedPin, placedPins, wireLine } from '@/lib/schematic/geometry';
import { contains, distance, nearestOn, samePoint, snapPoint } from '@/lib/schematic/plane';
import { hitTest } from '@/lib/schematic/sheet-contents';
import { run, useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { reachOf } from '@/components/state/viewport';
import { endGesture, onChange, preview, useGesture, type Gesture } from './gesture';

/** A point that the user chooses for a wire: its start, a corner or its end. */
export interface Stop extends Position {
  /** True if it lies on a pin, a junction or a wire, and so would join it. */
  readonly attaches: boolean;
}

function attachmentNear(doc: Schematic, point: Position): Position | undefined {
  const hit = hitTest(doc, point, reachOf(10));
  if (hit?.kind === 'pin') return placedPin(doc.catalogue, doc.parts[hit.id], hit.pin);
  if (hit?.kind === 'junction') return doc.junctions[hit.id];
  if (hit?.kind === 'wire') {
    const { points } = wireLine(doc, doc.wires[hit.id]);
    return nearestOn([points[hit.segment], points[hit.segment + 1]], snapPoint(point));
  }
  // No wire can end inside a symbol, so its nearest pin is meant.
  if (
    hit?.kind === 'part' &&
    contains(bodyOf(doc.catalogue, doc.parts[hit.id]), snapPoint(point))
  ) {
    return placedPins(doc.catalogue, doc.parts[hit.id]).toSorted(
      (a, b) => distance(a, point) - distance(b, point),
    )[0];
  }
  // Zoomed in, the grid point that a click goes to can be out of reach of the pointer.
  if (distance(snapPoint(point), point) < reachOf(10)) return undefined;
  const { ends, wires } = thingsAt(doc, snapPoint(point));
  return ends.length + wires.length > 0 ? snapPoint(point) : undefined;
}

/** Where a click at a point puts a wire. */
export function stopNear(point: Position): Stop {
  const attachment = attachmentNear(useEditor.getState().doc, point);
  const { x, y } = attachment ?? snapPoint(point);
  return { x, y, attaches: attachment !== undefined };
}

export const showTarget = (stop: Stop): void =>
  useGesture.setState({ target: stop.attaches ? stop : undefined });

/** Draws a wire, by a drag from end to end, or by a click on each end and on any corners between. */
export function wireFrom(start: Position): Gesture {
  const stops = [start];
  let tip: Stop = { ...start, attaches: true };
  let pressedSinceStart = false;
  const show = onChange((course: Position[]) => {
    preview(drawWire(course));
    showTarget(tip);
  });
  const follow = (point: Position): void => {
    tip = stopNear(point);
    show([...stops, tip]);
  };
  const finish = (): void => {
    const before = useEditor.getState().doc;
    endGesture();
    run(drawWire([...stops, tip]));
    if (useEditor.getState().doc === before) notify('No wire was added.');
  };
  return {
    hint: 'Click a pin or a wire to finish · Click elsewhere for a corner, twice to end there · Esc cancels',
    cursor: 'crosshair',
    move: follow,
    press(point) {
      follow(point);
      pressedSinceStart = true;
      const repeated = samePoint(tip, stops[stops.length - 1]);
      if (repeated && stops.length === 1) return;
      if (repeated || tip.attaches) finish();
      else stops.push(tip);
    },
    release(point) {
      follow(point);
      if (!pressedSinceStart && tip.attaches && !samePoint(tip, start)) finish();
    },
    back() {
      if (stops.length > 1) stops.pop();
      show([...stops, tip]);
    },
  };
}
