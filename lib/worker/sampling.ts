import type { SampleRequest } from './protocol';
import { averagingOf, type Results, type Run } from './results';

/** The drawing's values that are being worked out, or were last. */
export interface Sampling {
  readonly run: number;
  readonly status: Run['status'];
  readonly request: SampleRequest;
  readonly began: number;
  /** It is set once the answer has come. */
  readonly restUntil?: number;
}

/**
 * Says which values the drawing needs next. They first come quickly, to keep up with a cursor that
 * moves, and then over whole periods of the mains if it stays.
 */
export function nextSample(results: Results, run: Run, last?: Sampling): SampleRequest | undefined {
  const wanted = { ...averagingOf(results), signals: results.watched, quick: true };
  if (last?.run !== run.id) return wanted;
  const { request, status, restUntil } = last;
  // Quick values are finished even if the cursor has moved on, or a playback would show none.
  if (restUntil === undefined && request.quick) return request;
  const alike = (['window', 'longestPeriod', 'signals'] as const).every(
    (key) => request[key] === wanted[key],
  );
  if (!alike || status !== run.status) return wanted;
  const following = run.status === 'running' && wanted.time === run.time;
  if (request.time !== wanted.time) {
    return following && performance.now() < (restUntil ?? 0) ? undefined : wanted;
  }
  if (restUntil === undefined) return request;
  const refines = request.quick && !following && run.timing.sines.length > 0;
  return refines ? { ...request, quick: false } : undefined;
}
