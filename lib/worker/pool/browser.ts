import { startWorker } from '../start-worker';
import { Pool } from './pool';

/** Each worker holds a settled run, so a machine with very many cores does not get one for each. */
const MOST_WORKERS = 12;

export const browserPool = (): Pool =>
  new Pool(
    (onAnswer, onCrash) => {
      const worker = startWorker('batch');
      worker.addEventListener('message', ({ data }) => onAnswer(data));
      worker.addEventListener('error', ({ message }) => onCrash(message ?? 'it did not load.'));
      return { send: (message) => worker.postMessage(message), stop: () => worker.terminate() };
    },
    Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS),
  );
