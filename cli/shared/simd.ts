import { hasSimd } from '../../lib/solver/kernel/simd';
import { BAD_INPUT, Failure } from './failure';

export function requireSimd(): void {
  if (hasSimd()) return;
  throw new Failure(
    BAD_INPUT,
    'The solver needs WebAssembly SIMD, and this Node.js has none. Run it without --jitless, on a processor with SSE4.1 or NEON.',
  );
}
