import { moveLabel } from '@/lib/editor/arrange';
import type { Redraw } from '@/lib/editor/redraw';
import {
  combined,
  includes,
  NOTHING,
  selectionAt,
  selectionIn,
  sizeOf,
  without,
  type Selection,
} from '@/lib/editor/selection';
import { dragSegment } from '@/lib/editor/wires';
import type { Position } from '@/lib/schematic/document';
import { boxAround, difference, distance, snapPoint } from '@/lib/schematic/plane';
import type { Hit } from '@/lib/schematic/sheet-contents';
import { run, select, useEditor } from '@/components/state/editor';
import { currentZoom } from '@/components/state/viewport';
import { carrySelection } from './carry';
import { endGesture, onChange, preview, startGesture, useGesture, type Gesture } from './gesture';

/** The pointer may slip by this many pixels before a click becomes a drag. */
const SLIP = 4;
const LABEL_STEP = 2;

function dragging(
  from: Position,
  step: number | undefined,
  command: (by: Position) => Redraw,
): Gesture {
  const offset = (point: Position): Position => snapPoint(difference(point, from), step);
  const show = onChange((by: Position) => preview(command(by)));
  return {
    cursor: 'grabbing',
    move: (point) => show(offset(point)),
    release(point) {
      endGesture();
      run(command(offset(point)));
    },
  };
}

/**
 * A selection box works as in KiCad. Drawn to the right it takes what is inside it, and drawn to
 * the left it takes all that it touches.
 */
function boxing(from: Position, kept: Selection): Gesture {
  const show = onChange(select);
  const follow = (point: Position): void => {
    const box = { ...boxAround([from, point]), touching: point.x < from.x };
    useGesture.setState({ box });
    show(
      combined(
        kept,
        selectionIn(useEditor.getState().doc, box, box.touching ? 'touching' : 'inside'),
      ),
    );
  };
  return {
    move: follow,
    release(point) {
      follow(point);
      endGesture();
    },
  };
}

function dragOf(hit: Hit | undefined, from: Position, adding: boolean): Gesture {
  const { selection } = useEditor.getState();
  if (!hit) return boxing(from, adding ? selection : NOTHING);
  const item = selectionAt(hit);
  if (sizeOf(selection) > 1 && includes(selection, item)) return carrySelection(selection, from);
  const chosen = adding ? combined(selection, item) : item;
  select(chosen);
  if (sizeOf(chosen) > 1) return carrySelection(chosen, from);
  if (hit.kind === 'label') return dragging(from, LABEL_STEP, (by) => moveLabel(hit.id, by));
  if (hit.kind === 'wire')
    return dragging(from, undefined, (by) => dragSegment(hit.id, hit.segment, by));
  return carrySelection(chosen, from);
}

/** The button is down, and it is not yet known whether this is a click or a drag. */
export function pressing(hit: Hit | undefined, from: Position, adding: boolean): Gesture {
  return {
    move(point) {
      if (distance(from, point) * currentZoom() > SLIP)
        startGesture(dragOf(hit, from, adding), point);
    },
    release() {
      endGesture();
      const { selection } = useEditor.getState();
      const item = selectionAt(hit);
      if (!adding) select(item);
      else select(includes(selection, item) ? without(selection, item) : combined(selection, item));
    },
  };
}
