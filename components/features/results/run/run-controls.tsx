import { Play, RotateCw, Square } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { isError } from '@/lib/netlist';
import type { Results } from '@/lib/worker/results';
import { useIsDeck } from '@/components/features/deck/read-deck';
import { showPanel, useEditor } from '@/components/state/editor/store';
import { ParamInput } from '@/components/features/inspector/field';
import { Button } from '@/components/ui/button';
import { followEditor } from '@/components/state/run/follow-editor';
import { changeSetting, ModeSelect, STOP_TIME } from './settings';
import { session, useResults } from '@/components/state/run/store';

const STATUSES = {
  running: { text: 'Running', colour: 'bg-accent' },
  stopped: { text: 'Stopped', colour: 'bg-warn' },
  done: { text: 'Up to date', colour: 'bg-good' },
  failed: { text: 'No solution', colour: 'bg-danger' },
  refused: { text: 'Cannot run', colour: 'bg-danger' },
  empty: { text: 'No circuit', colour: 'bg-grid' },
};

function statusOf({ run, stale, diagnostics }: Results): keyof typeof STATUSES {
  if (stale) return 'running';
  return run?.status ?? (diagnostics.some(isError) ? 'refused' : 'empty');
}

function Percentage(): ReactNode {
  const percent = useResults(({ run, stale }) =>
    run && !stale ? Math.floor((100 * run.time) / run.stop) : 0,
  );
  return (
    <span role="progressbar" aria-label="Run" aria-valuenow={percent} className="tabular-nums">
      {percent}%
    </span>
  );
}

function Status(): ReactNode {
  const status = useResults(statusOf);
  const { text, colour } = STATUSES[status];
  const content = (
    <>
      <span className={`size-2 shrink-0 rounded-full ${colour}`} />
      <span role="status" data-testid="run-status">
        {text}
      </span>
      {(status === 'running' || status === 'stopped') && <Percentage />}
    </>
  );
  const look = 'flex h-7 w-28 items-center gap-1.5 text-xs whitespace-nowrap';
  return status === 'failed' || status === 'refused' ? (
    <button
      type="button"
      className={`${look} text-danger underline`}
      onClick={() => showPanel('problems')}
    >
      {content}
    </button>
  ) : (
    <div className={`${look} text-muted`}>{content}</div>
  );
}

function RunButton(): ReactNode {
  const status = useResults(statusOf);
  const running = status === 'running';
  return (
    <Button
      look="primary"
      className="w-18"
      icon={running ? Square : status === 'done' ? RotateCw : Play}
      disabled={status === 'refused' || status === 'empty'}
      onClick={() => (running ? session.stop() : session.start())}
    >
      {running ? 'Stop' : 'Run'}
    </Button>
  );
}

export function RunControls(): ReactNode {
  const stop = useEditor((state) => state.doc.settings.stop);
  const isDeck = useIsDeck();
  useEffect(followEditor, []);
  return (
    <div role="group" aria-label="Simulation" className="flex shrink-0 items-center gap-1.5">
      <Status />
      {!isDeck && (
        <ParamInput
          param={STOP_TIME}
          value={stop}
          title={STOP_TIME.label}
          className="w-19"
          floating
          onChange={(value) => changeSetting('stop', Number(value))}
        />
      )}
      <ModeSelect aria-label="Mode" />
      <RunButton />
    </div>
  );
}
