import { BAD_INPUT, Failure } from './failure';

/** A module whose one function is `v128.const 0`. Only an engine with SIMD accepts it. */
const PROBE = Uint8Array.of(
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...[1, 5, 1, 0x60, 0, 1, 0x7b],
  ...[3, 2, 1, 0],
  ...[10, 22, 1, 20, 0, 0xfd, 12, ...new Uint8Array(16), 0x0b],
);

export function requireSimd(): void {
  if (typeof WebAssembly === 'object' && WebAssembly.validate(PROBE)) return;
  throw new Failure(
    BAD_INPUT,
    'The solver needs WebAssembly SIMD, and this Node.js has none. Run it without --jitless, on a processor with SSE4.1 or NEON.',
  );
}
