import { andThen, isUpright, move, pivotOf, UPRIGHT, type Motion } from '@/lib/editor/arrange';
import { addedTo, insert, type Fragment } from '@/lib/editor/fragment';
import type { Redraw } from '@/lib/editor/redraw';
import { boxOfSelection, everything, sizeOf, type Selection } from '@/lib/editor/selection';
import type { Position, Schematic } from '@/lib/schematic/document';
import { MOST_PARTS } from '@/lib/schematic/file';
import type { Orientation } from '@/lib/schematic/geometry';
import { centreOf, difference, snapPoint } from '@/lib/schematic/plane';
import { run, select, useEditor } from '@/components/state/editor';
import { notify } from '@/components/state/notice';
import { endGesture, onChange, preview, useGesture, type Gesture } from './gesture';
import { traceOf } from './trace';

/** With more items than this, only an outline follows the pointer. */
const MOST_PREVIEWED = 60;

/** What hangs on the pointer while it is moved, placed or pasted. */
interface Cargo {
  /** What is carried, and the drawing that it comes from. */
  readonly items: Selection;
  readonly source: Schematic;
  readonly pivot: Position;
  /** The point of the cargo that follows the pointer. */
  readonly grip: Position;
  readonly orientation?: Orientation;
  readonly merge?: string;
  command(motion: Motion): Redraw;
  dropped?(orientation: Orientation, again: boolean): void;
}

const transformOf = ({ pivot, by, turns, mirrored }: Motion): string =>
  `translate(${pivot.x + by.x} ${pivot.y + by.y}) rotate(${90 * turns}) ` +
  `scale(${mirrored ? -1 : 1} 1) translate(${-pivot.x} ${-pivot.y})`;

function carrying(cargo: Cargo, hint: string): Gesture {
  let motion: Motion = {
    ...(cargo.orientation ?? UPRIGHT),
    pivot: cargo.pivot,
    by: { x: 0, y: 0 },
  };
  const outline = sizeOf(cargo.items) > MOST_PREVIEWED && traceOf(cargo.source, cargo.items);
  const show = onChange((next: Motion) => {
    motion = next;
    if (outline) useGesture.setState({ ghost: { d: outline, transform: transformOf(motion) } });
    else preview(cargo.command(motion));
  });
  const follow = (point: Position): void =>
    show({ ...motion, by: snapPoint(difference(point, cargo.grip)) });
  return {
    hint,
    cursor: 'grabbing',
    move: follow,
    turn: (how) => show({ ...motion, ...andThen(motion, how) }),
    release(point, { shiftKey }) {
      follow(point);
      endGesture();
      run(cargo.command(motion), { merge: cargo.merge });
      cargo.dropped?.(motion, shiftKey);
    },
  };
}

export function carrySelection(selection: Selection, grip: Position): Gesture {
  const { doc } = useEditor.getState();
  const cargo: Cargo = {
    items: selection,
    source: doc,
    pivot: pivotOf(doc, selection),
    grip,
    command: (motion) => move(selection, motion, { join: true }),
  };
  return carrying(cargo, 'R rotates · X and Y mirror · Esc cancels');
}

export interface Placing {
  readonly orientation?: Orientation;
  /** Later commands that run with this key become part of the drop's undo step. */
  readonly merge?: string;
  /** Gives the fragment turned to suit a place. It is used until the user turns the fragment. */
  fit?(at: Position): Fragment;
  /** Called after the drop. `again` is true if the user held Shift to place another. */
  placed?(added: Selection, orientation: Orientation, again: boolean): void;
}

/** Hangs a fragment on the pointer: a lone part by its origin, anything else by its middle. */
export function carryFragment(
  fragment: Fragment,
  { orientation, merge, fit, placed }: Placing = {},
): Gesture {
  const before = useEditor.getState().doc;
  const all = everything(fragment);
  const pivot =
    sizeOf(all) === 1 ? pivotOf(fragment, all) : snapPoint(centreOf(boxOfSelection(fragment, all)));

  const formAt = (motion: Motion): Fragment =>
    fit && isUpright(motion) ? fit(motion.by) : fragment;
  const cargo: Cargo = {
    items: all,
    source: fragment,
    pivot,
    grip: pivot,
    orientation,
    merge,
    command: (motion) => insert(formAt(motion), motion, { join: true }),
    dropped(turned, again) {
      const added = addedTo(before, useEditor.getState().doc);
      if (Object.keys(before.parts).length + all.parts.length > MOST_PARTS) {
        return notify(`A project holds at most ${MOST_PARTS} parts.`, 'error');
      }
      if (sizeOf(added) === 0) return notify('There is no room here: pins would touch other nets.');
      select(sizeOf(all) === 1 ? { parts: added.parts, notes: added.notes } : added);
      placed?.(added, turned, again);
    },
  };
  const more = placed ? ' · Shift-click places another' : '';
  return carrying(cargo, `Click to place${more} · R rotates · X and Y mirror · Esc cancels`);
}
