import { PencilRuler } from 'lucide-react';
import { designSupply, withPin, type Design } from '@/lib/design';
import type { Schematic } from '@/lib/schematic/document';
import { oneLine } from '@/lib/schematic/json';
import type { EditorCommand } from '@/components/state/commands';
import { hasDrawing, run, useEditor } from '@/components/state/editor';
import { showPanel } from '@/components/state/layout';
import { replaceProject } from '@/components/state/project/files';
import { readTexts, useDraft, type Texts } from './draft';

export const designCommand: EditorCommand = {
  id: 'design',
  title: 'Design from a specification',
  menu: 'File',
  section: 'design',
  icon: PencilRuler,
  enabled: hasDrawing,
  run: () => showPanel('design'),
};

/** Opens the design as a new project, so that the one on the sheet is never lost. */
export function designFromForm(texts: Texts): void {
  const { specification, errors } = readTexts(texts);
  const outcome = specification && designSupply(specification);
  useDraft.setState({ texts, errors, refusal: outcome?.refusal });
  if (outcome?.design) void replaceProject(outcome.design.project);
}

const drawingOf = ({ parts, wires, junctions }: Schematic): string =>
  oneLine([parts, wires, junctions], []);

/**
 * Pins a value, or with none frees it, or says why not. The circuit is redrawn as one undo step;
 * one that has been edited is left as it is, and the new one opens as another project.
 */
export function pin(design: Design, symbol: string, text?: string): string | undefined {
  const outcome = designSupply(withPin(design.specification, symbol, text));
  if (outcome.refusal) return outcome.refusal.reasons.join(' ');
  const { parts, wires, junctions, notes, specification, settings } = outcome.design.project;
  const { doc } = useEditor.getState();
  if (drawingOf(doc) !== drawingOf(design.project)) {
    void replaceProject(outcome.design.project);
    return undefined;
  }
  run((draft) => {
    Object.assign(draft, { parts, wires, junctions, specification });
    Object.assign(draft.notes, notes);
    if (settings.stop === design.project.settings.stop) return;
    draft.settings.stop = settings.stop;
    draft.measurements = outcome.design.project.measurements;
  });
  return undefined;
}
