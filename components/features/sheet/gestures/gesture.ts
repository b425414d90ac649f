import type { Redraw } from '@/lib/editor/redraw';
import type { Box } from '@/lib/parts/kit/symbol';
import type { Position } from '@/lib/schematic/document';
import type { Orientation } from '@/lib/schematic/geometry';
import { centreOf } from '@/lib/schematic/plane';
import { useEditor } from '@/components/state/editor';
import { projectStore } from '@/components/state/stores';
import { visibleBox } from '@/components/state/viewport';

/** Something that the user is in the middle of. It previews as it goes, and ends in one command. */
export interface Gesture {
  /** The status line shows this while the gesture lasts. */
  readonly hint?: string;
  readonly cursor?: string;
  move(point: Position): void;
  press?(point: Position): void;
  release?(point: Position, keys: { shiftKey: boolean }): void;
  /** R, X and Y act on the gesture instead of the selection. */
  turn?(how: Orientation): void;
  /** Backspace takes back the gesture's last step, such as a corner of a wire. */
  back?(): void;
}

interface GestureState {
  readonly gesture: Gesture | undefined;
  /** The last place on the sheet of the mouse, or of the cursor that the arrow keys move. */
  readonly pointer: Position | undefined;
  readonly byKeyboard: boolean;
  /** The selection box. With `touching`, it takes all that it touches, not only what is inside. */
  readonly box: (Box & { readonly touching: boolean }) | undefined;
  /** Where a wire would attach. */
  readonly target: Position | undefined;
  /** The outline of carried items that are too many to preview, as SVG attributes. */
  readonly ghost: { readonly d: string; readonly transform: string } | undefined;
}

export const useGesture = projectStore<GestureState>({
  gesture: undefined,
  pointer: undefined,
  byKeyboard: false,
  box: undefined,
  target: undefined,
  ghost: undefined,
});

export const pointerOrMiddle = (): Position =>
  useGesture.getState().pointer ?? centreOf(visibleBox());

export function endGesture(): void {
  useGesture.setState({ gesture: undefined, box: undefined, target: undefined, ghost: undefined });
  if (useEditor.getState().preview) useEditor.setState({ preview: undefined });
}

export function startGesture(gesture: Gesture, at?: Position): void {
  endGesture();
  useGesture.setState({ gesture });
  useEditor.setState({ hover: undefined });
  if (at) gesture.move(at);
}

/** Shows what a command would do, without doing it. */
export const preview = (command: Redraw): void =>
  useEditor.setState({ preview: command.preview(useEditor.getState().doc) });

/**
 * Calls `update` only when its argument differs from the last one. Most moves of the pointer stay
 * in one grid cell, and need no new preview.
 */
export function onChange<T>(update: (value: T) => void): (value: T) => void {
  let last: string | undefined;
  return (value) => {
    const key = JSON.stringify(value);
    if (key === last) return;
    last = key;
    update(value);
  };
}
