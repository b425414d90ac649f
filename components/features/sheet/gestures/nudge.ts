import { move, shiftBy } from '@/lib/editor/arrange';
import type { Selection } from '@/lib/editor/selection';
import type { Position, Schematic } from '@/lib/schematic/document';
import { shifted } from '@/lib/schematic/plane';
import { run, select, undo, useEditor } from '@/components/state/editor';
import { projectStore } from '@/components/state/stores';

interface Nudge {
  /** What was selected before the first step, and the sum of the steps since. */
  readonly selection: Selection;
  readonly by: Position;
  /** The document and the selection after it. If neither has changed, the next step continues it. */
  readonly result: Schematic;
  readonly left: Selection;
  readonly changed: boolean;
}

const lastNudge = projectStore<{ readonly last?: Nudge }>({});

/**
 * Moves the selection a step. Steps in a row are one move from where it began, so they undo
 * together, and wires that stepped aside on the way come back.
 */
export function nudge(step: Position): void {
  const state = useEditor.getState();
  const { last } = lastNudge.getState();
  const earlier = last?.result === state.doc && last.left === state.selection ? last : undefined;
  if (earlier?.changed) undo();
  const selection = earlier?.selection ?? state.selection;
  const by = earlier ? shifted(earlier.by, step) : step;
  const before = useEditor.getState().doc;
  select(selection);
  run(move(selection, shiftBy(by)));
  const { doc, selection: left } = useEditor.getState();
  lastNudge.setState({ last: { result: doc, left, selection, by, changed: doc !== before } });
}
