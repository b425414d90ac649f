import { applyPatches, enablePatches, freeze, produceWithPatches, type Patch } from 'immer';
import type { Schematic } from '../schematic/document';

enablePatches();

/** Changes an Immer draft of the document. */
export type Command = (draft: Schematic) => void;

interface UndoStep {
  readonly redo: readonly Patch[];
  readonly undo: readonly Patch[];
  readonly merge?: string;
}

export interface History {
  readonly doc: Schematic;
  readonly past: readonly UndoStep[];
  readonly future: readonly UndoStep[];
}

export const startHistory = (doc: Schematic): History => ({
  doc: freeze(doc, true),
  past: [],
  future: [],
});

/** Commands that follow each other with the same `merge` key make one undo step. */
export function perform(history: History, command: Command, merge?: string): History {
  const [doc, redo, undo] = produceWithPatches(history.doc, (draft) => void command(draft));
  if (redo.length === 0) return history;
  const last = history.past.at(-1);
  if (merge !== undefined && last?.merge === merge && history.future.length === 0) {
    const step = { redo: [...last.redo, ...redo], undo: [...undo, ...last.undo], merge };
    return { doc, past: history.past.with(-1, step), future: [] };
  }
  return { doc, past: [...history.past, { redo, undo, merge }], future: [] };
}

const patched = (doc: Schematic, patches: readonly Patch[]): Schematic =>
  freeze(applyPatches(doc, patches), true);

export function stepBack(history: History): History {
  const step = history.past.at(-1);
  if (!step) return history;
  return {
    doc: patched(history.doc, step.undo),
    past: history.past.slice(0, -1),
    future: [...history.future, step],
  };
}

export function stepForward(history: History): History {
  const step = history.future.at(-1);
  if (!step) return history;
  return {
    doc: patched(history.doc, step.redo),
    past: [...history.past, step],
    future: history.future.slice(0, -1),
  };
}
