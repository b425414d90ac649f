import type { Diagnostic } from '@/lib/netlist';
import type { Part, Schematic, Wire } from '@/lib/schematic/document';
import { endKey } from '@/lib/schematic/geometry';
import type { Results } from '@/lib/worker/results';
import { setMarks, useEditor, type EditorState, type Spot } from '../editor/store';
import { resetScope } from '@/components/features/results/scope/store';
import { pause } from '@/components/features/results/run/playback';
import { session } from './store';

function sameEntries<T>(
  a: Record<string, T>,
  b: Record<string, T>,
  same: (x: T, y: T) => boolean,
): boolean {
  const ids = Object.keys(a);
  return (
    ids.length === Object.keys(b).length &&
    ids.every((id) => Object.hasOwn(b, id) && (a[id] === b[id] || same(a[id], b[id])))
  );
}

const samePart = (a: Part, b: Part): boolean =>
  (['type', 'refs', 'values', 'noConnect'] as const).every((key) => a[key] === b[key]);

const sameWire = (a: Wire, b: Wire): boolean =>
  endKey(a.from) === endKey(b.from) && endKey(a.to) === endKey(b.to);

/** True only if the edit cannot have changed the run. In doubt the worker compares the netlists. */
export const sameCircuit = (a: Schematic, b: Schematic): boolean =>
  (['faults', 'steps', 'measurements', 'settings', 'deck'] as const).every(
    (key) => a[key] === b[key],
  ) &&
  sameEntries(a.parts, b.parts, samePart) &&
  sameEntries(a.wires, b.wires, sameWire);

function onEdit({ doc, projectId }: EditorState, before?: EditorState): void {
  if (doc === before?.doc) return;
  const opened = projectId !== before?.projectId;
  if (opened) {
    pause();
    session.clear();
    resetScope();
  }
  if (doc.probes !== before?.doc.probes) session.store.setState({ probes: doc.probes });
  if (opened || !sameCircuit(doc, before.doc)) session.load({ kind: 'project', schematic: doc });
}

export const spotOfProblem = ({ at }: Pick<Diagnostic, 'at'>): Spot => ({
  parts: at.flatMap(({ part, pin }) => (part !== undefined && pin === undefined ? part : [])),
  pins: at.flatMap(({ part, pin }) =>
    part !== undefined && pin !== undefined ? { part, pin } : [],
  ),
  nets: at.flatMap(({ net }) => net ?? []),
});

/** Those of the run first, then those of the drawing. */
export const problemsOf = ({ run, diagnostics }: Results): Diagnostic[] => [
  ...(run?.diagnostics ?? []),
  ...diagnostics,
];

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

/** Runs the document after each edit that may change it, until the returned function is called. */
export function followEditor(): () => void {
  const stops = [useEditor.subscribe(onEdit), session.store.subscribe(onResults)];
  onEdit(useEditor.getState());
  return () => stops.forEach((stop) => stop());
}
