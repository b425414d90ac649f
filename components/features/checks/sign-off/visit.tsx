import { Panel } from '@xyflow/react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Schematic } from '@/lib/schematic/document';
import {
  enlargeResults,
  setHighlight,
  showPanel,
  useEditor,
} from '@/components/state/editor/store';
import { sameCircuit } from '@/components/state/run/follow-editor';
import { session, setCursor, setView } from '@/components/state/run/store';
import { spotOf, targetNamed } from '@/components/features/results/run/targets';
import { Button } from '@/components/ui/button';

export const SIGN_OFF_PANEL = 'sign-off';

interface Visit {
  readonly label: string;
  readonly settings?: readonly string[];
  readonly fault?: string;
  readonly stop?: number;
  readonly mode?: Schematic['settings']['mode'];
  /** The part to point out. */
  readonly part?: string;
}

/** `shown` is the run of a batch that is on canvas and scope; `last` stays, to mark its row. */
export const useVisit = create<{ shown?: string; last?: string; fault?: string }>(() => ({}));

/** The fault of the run that is shown, which is marked like one of the project's own. */
export const useVisitedFault = (): string | undefined =>
  useVisit((state) => state.shown && state.fault);

// After an edit, the editor runs the project itself again.
useEditor.subscribe(({ doc, projectId }, before) => {
  if (!useVisit.getState().shown) return;
  if (projectId !== before.projectId || !sameCircuit(doc, before.doc))
    useVisit.setState({ shown: undefined });
});

function show(schematic: Schematic): void {
  session.load({ kind: 'project', schematic });
  setView();
  setCursor();
}

/** Shows one run of a batch on canvas and scope. The project itself stays as it is. */
export function visit({ label, settings = [], fault, stop, mode, part }: Visit): void {
  const { doc } = useEditor.getState();
  show({
    ...doc,
    steps: [...doc.steps, ...settings],
    faults: fault === undefined ? doc.faults : [...doc.faults, fault],
    settings: {
      ...doc.settings,
      stop: Math.max(stop ?? 0, doc.settings.stop),
      mode: mode ?? doc.settings.mode,
    },
  });
  useVisit.setState({ shown: label, last: label, fault });
  enlargeResults(false);
  const target = part === undefined ? undefined : targetNamed(doc, part);
  setHighlight(target && spotOf(target));
  showPanel('scope');
}

function leave(): void {
  show(useEditor.getState().doc);
  useVisit.setState({ shown: undefined });
  setHighlight(undefined);
  showPanel(SIGN_OFF_PANEL);
}

export function VisitBanner(): ReactNode {
  const shown = useVisit((state) => state.shown);
  return (
    shown && (
      <Panel
        position="top-center"
        role="status"
        data-control
        data-testid="visit"
        className="pointer-events-auto flex items-center gap-3 rounded-md border border-warn bg-raised py-1 pr-1 pl-3 shadow-md"
      >
        <span className="w-max max-w-md">
          Showing <b className="font-semibold">{shown}</b>. The project is unchanged.
        </span>
        <Button onClick={leave}>Back</Button>
      </Panel>
    )
  );
}
