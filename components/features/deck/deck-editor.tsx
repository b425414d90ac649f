import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { run, useEditor } from '@/components/state/editor';
import { problemsOf } from '@/components/state/run/problems';
import { useResults } from '@/components/state/run/store';
import { CodeField } from '@/components/ui/code-field';

/** The deck's text, shown in place of the sheet. */
export function DeckEditor(): ReactNode {
  const text = useEditor((state) => state.doc.deck ?? '');
  const problems = useResults(useShallow(problemsOf));
  return (
    <CodeField
      label="SPICE deck"
      text={text}
      marks={problems.map((problem) => ({ ...problem, line: problem.at[0]?.line }))}
      onChange={(deck) => run((draft) => void (draft.deck = deck), { merge: 'deck' })}
    />
  );
}
