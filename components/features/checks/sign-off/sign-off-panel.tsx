import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { inSection, type EditorCommand } from '@/components/state/commands';
import { hasDrawing } from '@/components/state/editor';
import { showPanel, useLayout } from '@/components/state/layout';
import { windowStore } from '@/components/state/stores';
import { FaultTable, OutcomeTints } from './fault-table';
import { LoopGain } from './loop';
import { Report } from './report';
import { Sweep } from './sweep';
import { Tolerance } from './tolerance';
import { VisitBanner } from './visit-banner';

const ANALYSES = [
  { title: 'Fault table', Component: FaultTable },
  { title: 'Tolerance', Component: Tolerance },
  { title: 'Sweep', Component: Sweep },
  { title: 'Loop gain', Component: LoopGain },
  { title: 'Report', Component: Report },
];

const useFront = windowStore({ front: ANALYSES[0].title });

const opener = (title: string): Omit<EditorCommand, 'menu'> => ({
  id: `sign-off-${title.toLowerCase().replaceAll(' ', '-')}`,
  title: `${title}…`,
  enabled: hasDrawing,
  run() {
    useFront.setState({ front: title });
    showPanel('sign-off');
  },
});

export const signOffCommands: readonly EditorCommand[] = [
  ...inSection(
    'Simulate',
    'sign-off',
    ANALYSES.slice(0, -1).map(({ title }) => ({ ...opener(title), submenu: 'Sign-off' })),
  ),
  ...inSection('File', 'export', [{ ...opener('Report'), submenu: 'Export' }]),
];

export function SignOffPanel(): ReactNode {
  const { front } = useFront();
  return (
    <Tabs.Root
      value={front}
      onValueChange={(title) => useFront.setState({ front: title })}
      className="flex h-full flex-col"
    >
      <Tabs.List aria-label="Analyses" className="flex shrink-0 flex-wrap gap-0.5 border-b p-1.5">
        {ANALYSES.map(({ title }) => (
          <Tabs.Trigger
            key={title}
            value={title}
            className="rounded-md px-2.5 py-1 text-left font-medium text-muted hover:bg-hover aria-selected:bg-accent-soft aria-selected:text-accent"
          >
            {title}
          </Tabs.Trigger>
        ))}
      </Tabs.List>
      {ANALYSES.map(({ title, Component }) => (
        <Tabs.Content key={title} value={title} className="min-h-0 grow">
          <Component />
        </Tabs.Content>
      ))}
    </Tabs.Root>
  );
}

/** On the sheet: which run is shown, and while the fault table is in front, its colours. */
export function SignOffOverlay(): ReactNode {
  const { front } = useFront();
  const isOpen = useLayout((state) => state.front[state.workspace] === 'sign-off');
  return (
    <>
      {isOpen && front === ANALYSES[0].title && <OutcomeTints />}
      <VisitBanner />
    </>
  );
}
