import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { Progress, Runner } from '@/lib/analysis/batch';
import type { Schematic } from '@/lib/schematic/document';
import { browserPool } from '@/lib/worker/pool/browser';
import { Cancelled, type Pool } from '@/lib/worker/pool/pool';
import { useEditor } from '@/components/state/editor/store';
import { sameCircuit } from '@/components/state/run/follow-editor';

export interface BatchState<Report> {
  readonly status: 'idle' | 'running' | 'done' | 'cancelled' | 'failed';
  /** The project that the report is about. */
  readonly doc?: Schematic;
  /** As far as it has come. */
  readonly report?: Report;
  readonly done: number;
  readonly total: number;
  readonly error?: string;
}

export type Analysis<Report> = (
  doc: Schematic,
  runner: Runner,
  progress: Progress<Report>,
) => Promise<Report>;

/** An analysis on a pool of workers. It goes on while its panel is out of sight. */
export interface Batch<Report> {
  readonly use: UseBoundStore<StoreApi<BatchState<Report>>>;
  start(analysis: Analysis<Report>): Promise<void>;
  cancel(): void;
}

const IDLE = { status: 'idle', done: 0, total: 0 } as const;

export function createBatch<Report>(): Batch<Report> {
  const use = create<BatchState<Report>>(() => IDLE);
  let current: Pool | undefined;

  function stop(): void {
    current?.close();
    current = undefined;
  }

  useEditor.subscribe(({ projectId }, before) => {
    if (projectId === before.projectId) return;
    stop();
    use.setState(IDLE, true);
  });

  return {
    use,
    async start(analysis) {
      stop();
      const pool = (current = browserPool());
      const { doc } = useEditor.getState();
      const update = (change: Partial<BatchState<Report>>): void => {
        if (current === pool) use.setState(change);
      };
      use.setState({ ...IDLE, status: 'running', doc }, true);
      try {
        const report = await analysis(doc, pool, (partial, done, total) =>
          update({ report: partial, done, total }),
        );
        update({ status: 'done', report });
      } catch (error) {
        const message = error instanceof Error ? error.message : String(error);
        if (!(error instanceof Cancelled))
          update({ status: 'failed', report: undefined, error: message });
      } finally {
        pool.close();
      }
    },
    cancel() {
      stop();
      use.setState({ status: 'cancelled' });
    },
  };
}

/** True if the circuit has been edited since the batch was started. */
export function useIsStale<Report>(batch: Batch<Report>): boolean {
  const ran = batch.use((state) => state.doc);
  return useEditor(({ doc }) => ran !== undefined && !sameCircuit(ran, doc));
}

/** The batch's report, if it is complete and about this circuit. */
export function finishedReport<Report>(batch: Batch<Report>, doc: Schematic): Report | undefined {
  const { status, report, doc: ran } = batch.use.getState();
  return status === 'done' && ran && sameCircuit(ran, doc) ? report : undefined;
}
