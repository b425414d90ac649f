import type { ReactNode } from 'react';
import { printPinNumbers, type Fitting } from '@/lib/parts/kit/packages';

/** A note under the footprint, with the pads that an export will have or why they may be wrong. */
export function PadsNote({ pads, doubt, showPads }: Fitting & { showPads: boolean }): ReactNode {
  if (!doubt && !showPads) return null;
  return (
    <p className={`mb-1 text-[11px]/4 wrap-anywhere ${doubt ? 'text-warn' : 'text-muted'}`}>
      {doubt ? `${doubt.message} ${doubt.hint}` : `Pads: ${printPinNumbers(pads)}`}
    </p>
  );
}
