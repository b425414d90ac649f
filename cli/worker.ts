import { parentPort } from 'node:worker_threads';
import { serve } from '../lib/worker/pool/serve';
import { WORKS } from '../lib/worker/pool/works';

const answer = serve(WORKS);
parentPort?.on('message', (message) => parentPort?.postMessage(answer(message)));
