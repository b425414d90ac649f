import type { ReactNode } from 'react';

/** The smallest module that needs SIMD: its one function returns `i8x16.splat(0)`. */
const SIMD_MODULE = Uint8Array.of(
  ...[0, 97, 115, 109, 1, 0, 0, 0],
  ...[1, 5, 1, 96, 0, 1, 123],
  ...[3, 2, 1, 0],
  ...[10, 8, 1, 6, 0, 65, 0, 253, 15, 11],
);

export function SimdWarning(): ReactNode {
  if (typeof WebAssembly === 'object' && WebAssembly.validate(SIMD_MODULE)) return null;
  return (
    <p role="alert" className="border-b bg-panel px-3 py-1.5 font-medium text-danger">
      This browser has no WebAssembly SIMD, so Backlit can draw and save here but cannot simulate.
      Use a current Chrome, Edge, Firefox or Safari, with WebAssembly turned on.
    </p>
  );
}
