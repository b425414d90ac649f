import type { ReactNode } from 'react';
import { hasSimd } from '@/lib/solver/kernel/simd';

export function SimdWarning(): ReactNode {
  if (hasSimd()) return null;
  return (
    <p role="alert" className="border-b bg-panel px-3 py-1.5 font-medium text-danger">
      This browser has no WebAssembly SIMD, so Backlit can draw and save here but cannot simulate.
      Use a current Chrome, Edge, Firefox or Safari, with WebAssembly turned on.
    </p>
  );
}
