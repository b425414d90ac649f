import { bare, operandsOf, type BareSignal } from '../graph';
import type { Network } from './network';
import type { Terms } from './sparse-rows';

/** A readout's leaf as a sum of slots. */
export function leafTerms(network: Network, leaf: BareSignal): Terms {
  const known = new Map<BareSignal, Terms>();
  const termsOf = (node: BareSignal): Terms => {
    if (node.op !== 'sum' && node.op !== 'scale') return network.termsOf(node);
    if (known.has(node)) return known.get(node)!;
    const gain = node.op === 'scale' ? node.gain : 1;
    const total = new Map<number, number>();
    for (const [slot, factor] of operandsOf(node).map(bare).flatMap(termsOf)) {
      total.set(slot, (total.get(slot) ?? 0) + gain * factor);
    }
    known.set(node, [...total]);
    return [...total];
  };
  return termsOf(leaf);
}
