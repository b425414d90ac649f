import { reviewRuns, type Review } from '@/lib/analysis/review';
import type { Schematic } from '@/lib/schematic/document';
import { browserPool } from '@/lib/worker/pool/browser';
import { Cancelled, type Pool } from '@/lib/worker/pool/pool';
import { useEditor } from '@/components/state/editor';
import { projectStore } from '@/components/state/stores';

interface ReviewState {
  /** What the last runs found, and of which document. */
  readonly runs?: Review & { readonly doc: Schematic };
  /** Present while runs are under way. */
  readonly progress?: { readonly pool: Pool; readonly done: number; readonly total?: number };
}

export const useReview = projectStore<ReviewState>({}, ({ progress }) => progress?.pool.close());

export function cancelReview(): void {
  useReview.getState().progress?.pool.close();
  useReview.setState({ progress: undefined });
}

export async function startReview(): Promise<void> {
  cancelReview();
  const { doc } = useEditor.getState();
  const pool = browserPool();
  useReview.setState({ progress: { pool, done: 0 } });
  try {
    const review = await reviewRuns(doc, {}, pool, (_, done, total) =>
      useReview.setState({ progress: { pool, done, total } }),
    );
    useReview.setState({ runs: { ...review, doc }, progress: undefined });
  } catch (error) {
    if (!(error instanceof Cancelled)) throw error;
  } finally {
    pool.close();
  }
}
