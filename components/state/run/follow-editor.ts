import type { Results } from '@/lib/worker/results';
import { setMarks, useEditor, type EditorState } from '../editor';
import { subscribeUntil } from '../stores';
import { sameCompilerInput } from './compiled';
import { problemsOf, spotOfProblem } from './problems';
import { results, session } from './store';
import { useVisit } from './visit';

function onEdit({ doc, past, future, projectId }: EditorState, before: EditorState): void {
  const opened = projectId !== before.projectId;
  if (!opened && doc === before.doc) return;
  if (doc.probes !== results().probes) session.store.setState({ probes: doc.probes });
  if (!opened && sameCompilerInput(doc, before.doc)) return;
  // The project's own run takes the place of any run of a batch that was on show.
  useVisit.setState({ shown: undefined });
  // All the typing in a deck is one undo step, but each change to it is compared with the last.
  const gesture = future.length === 0 && doc.deck === undefined ? past.at(-1)?.merge : undefined;
  session.load({ kind: 'project', schematic: doc }, { gesture });
}

function onResults(state: Results, before: Results): void {
  const same =
    state.diagnostics === before.diagnostics && state.run?.diagnostics === before.run?.diagnostics;
  if (same) return;
  setMarks(
    problemsOf(state).flatMap((problem) => {
      const { severity, message } = problem;
      return severity === 'note' ? [] : { severity, message, ...spotOfProblem(problem) };
    }),
  );
}

/** Runs the document after each edit that may change it, and marks its problems on the drawing. */
export function followEditor(signal: AbortSignal): void {
  subscribeUntil(signal, useEditor, onEdit);
  subscribeUntil(signal, session.store, onResults);
}
