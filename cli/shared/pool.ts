import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { Option } from 'commander';
import type { Runner } from '../../lib/analysis/batch';
import { Refused } from '../../lib/analysis/refusal';
import { Pool, type Spawn } from '../../lib/worker/pool/pool';
import { failureOf } from './failure';
import { readWholeNumber } from './options';
import { printDiagnostics, showProgress } from './print';
import { requireSimd } from './simd';
import { timedRunner } from './timed-runner';

export interface PoolOptions {
  readonly workers?: number;
}

export const workersOption = (): Option =>
  new Option('--workers <count>', 'how many runs at once (default: one for each core)').argParser(
    readWholeNumber(1, 256),
  );

// In the bundle this module is one of dist/chunks, and cli/worker.ts is dist/worker.js.
const spawn: Spawn = (onAnswer, onCrash) => {
  const worker = new Worker(new URL('../worker.js', import.meta.url));
  worker.on('message', onAnswer);
  worker.on('error', (error) => onCrash(error.message));
  return { send: (message) => worker.postMessage(message), stop: () => void worker.terminate() };
};

/**
 * Lends a pool of threads, and a `Progress` that shows on the terminal. A refusal is a Failure.
 * After `stop`, it rejects with Cancelled.
 */
export async function withPool<T>(
  label: string,
  { workers = availableParallelism() }: PoolOptions,
  use: (
    runner: Runner,
    progress: (report: unknown, done: number, total: number) => void,
  ) => Promise<T>,
  stop?: AbortSignal,
): Promise<T> {
  requireSimd();
  const pool = new Pool(spawn, workers);
  stop?.addEventListener('abort', () => pool.close());
  try {
    showProgress(label, 0);
    return await use(timedRunner(pool, workers), (_, done, total) =>
      showProgress(label, done / total),
    );
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    showProgress(label, 1);
    printDiagnostics(error.diagnostics);
    throw failureOf(error.diagnostics);
  } finally {
    showProgress(label, 1);
    pool.close();
  }
}
