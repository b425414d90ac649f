import type { Progress, Runner } from '@/lib/analysis/batch';
import type { Schematic } from '@/lib/schematic/document';
import { browserPool } from '@/lib/worker/pool/browser';
import type { Pool } from '@/lib/worker/pool/pool';
import { useEditor } from '../editor';
import { projectStore, type Store } from '../stores';
import { sameCircuit } from './same-circuit';

export interface BatchState<Report> {
  readonly status: 'idle' | 'running' | 'done' | 'cancelled' | 'failed';
  /** The project that the report is about. */
  readonly doc?: Schematic;
  /** As far as it has come. */
  readonly report?: Report;
  readonly done: number;
  readonly total: number;
  readonly error?: string;
  /** The workers, for as long as it runs. */
  readonly pool?: Pool;
}

export type Analysis<Report> = (
  doc: Schematic,
  runner: Runner,
  progress: Progress<Report>,
) => Promise<Report>;

/** An analysis on a pool of workers. It goes on while its panel is out of sight. */
export interface Batch<Report> {
  readonly use: Store<BatchState<Report>>;
  start(analysis: Analysis<Report>): Promise<void>;
  cancel(): void;
}

const IDLE = { status: 'idle', done: 0, total: 0 } as const;

export function createBatch<Report>(): Batch<Report> {
  const use = projectStore<BatchState<Report>>(IDLE, ({ pool }) => pool?.close());
  return {
    use,
    async start(analysis) {
      use.getState().pool?.close();
      const pool = browserPool();
      const { doc } = useEditor.getState();
      // A batch that was cancelled, restarted or reset no longer has this pool, and is left alone.
      const update = (change: Partial<BatchState<Report>>): void => {
        if (use.getState().pool === pool) use.setState(change);
      };
      use.setState({ ...IDLE, status: 'running', doc, pool }, true);
      try {
        const report = await analysis(doc, pool, (partial, done, total) =>
          update({ report: partial, done, total }),
        );
        update({ status: 'done', report, pool: undefined });
      } catch (error) {
        const message = error instanceof Error ? error.message : String(error);
        update({ status: 'failed', report: undefined, error: message, pool: undefined });
      } finally {
        pool.close();
      }
    },
    cancel() {
      use.getState().pool?.close();
      use.setState({ status: 'cancelled', pool: undefined });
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
