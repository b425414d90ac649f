import { bare, operandsOf, type BareSignal } from '../graph';
import type { Equations } from './equations';
import type { LinearTerms } from './sparse-rows';

/** Returns an output of a readout as a sum of slots. */
export function outputTerms(equations: Equations, output: BareSignal): LinearTerms {
  const known = new Map<BareSignal, LinearTerms>();
  const termsOf = (node: BareSignal): LinearTerms => {
    if (node.op !== 'sum' && node.op !== 'scale') return equations.termsOf(node);
    if (known.has(node)) return known.get(node)!;
    const gain = node.op === 'scale' ? node.gain : 1;
    const total = new Map<number, number>();
    for (const [slot, factor] of operandsOf(node).map(bare).flatMap(termsOf)) {
      total.set(slot, (total.get(slot) ?? 0) + gain * factor);
    }
    known.set(node, [...total]);
    return [...total];
  };
  return termsOf(output);
}
