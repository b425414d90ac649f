import type { ReactNode } from 'react';
import { hasTwoEnds, swapEnds } from '@/lib/editor/two-ends';
import { run, useEditor } from '@/components/state/editor';
import { Button } from '@/components/ui/button';

/** Carries out the remedy "Turn it round", if the part has just two ends to swap. */
export function TurnRoundButton({ reference }: { reference: string }): ReactNode {
  const id = useEditor(({ doc }) =>
    Object.keys(doc.parts).find(
      (each) => doc.parts[each].refs.includes(reference) && hasTwoEnds(doc, each),
    ),
  );
  if (id === undefined) return null;
  return (
    <Button className="shrink-0" onClick={() => run(swapEnds([id]))}>
      Turn {reference} round
    </Button>
  );
}
