import { wrap } from 'comlink';
import type { RunService } from './protocol';

export interface Connection {
  readonly service: {
    [Call in keyof RunService]: (
      ...args: Parameters<RunService[Call]>
    ) => Promise<ReturnType<RunService[Call]>>;
  };
  close(): void;
}

/** Starts a Web Worker that runs circuits. */
export function connectWorker(onCrash: () => void): Connection {
  const worker = new Worker(new URL('./run.worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('error', onCrash);
  return { service: wrap<RunService>(worker), close: () => worker.terminate() };
}
