import { serve } from './serve';
import { WORKS } from './works';

const answer = serve(WORKS);
addEventListener('message', ({ data }) => postMessage(answer(data)));
