import { serve } from './pool/serve';
import { WORKS } from './pool/works';

const answer = serve(WORKS);
addEventListener('message', ({ data }) => postMessage(answer(data)));
