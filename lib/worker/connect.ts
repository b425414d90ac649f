import { wrap } from 'comlink';
import type { RunService } from './protocol';
import { startWorker } from './start-worker';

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
  const worker = startWorker('run');
  worker.addEventListener('error', onCrash);
  return { service: wrap<RunService>(worker), close: () => worker.terminate() };
}
