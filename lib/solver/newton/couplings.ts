import { DisjointSets } from '../disjoint-sets';
import type { Circuit, Coupling } from '../language';
import { impossibleCoupling, partsOf } from './errors';

/**
 * This is added to the diagonal, so that a matrix with K = 1, which is singular, counts as
 * positive.
 */
const ROUNDING = 1e-9;

function isPositive(couplings: readonly Coupling[]): boolean {
  const ids = [...new Set(couplings.flatMap(({ inductors }) => inductors))];
  const index = new Map(ids.map((id, i) => [id, i]));
  const rows = ids.map((_, i) => new Map([[i, 1 + ROUNDING]]));
  for (const { inductors, k } of couplings) {
    const [i, j] = inductors.map((id) => index.get(id)!).sort((a, b) => a - b);
    rows[i].set(j, (rows[i].get(j) ?? 0) + k);
  }
  return rows.every((row, step) => {
    const pivot = row.get(step)!;
    row.delete(step);
    for (const [i, left] of row) {
      for (const [j, right] of row) {
        if (j >= i) rows[i].set(j, (rows[i].get(j) ?? 0) - (left * right) / pivot);
      }
    }
    return pivot > 0;
  });
}

/** Refuses windings whose inductance matrix is indefinite. */
export function checkCouplings({ couplings = [] }: Circuit): void {
  const cores = new DisjointSets();
  for (const { inductors } of couplings) cores.join(...inductors);
  const byCore = new Map<string, Coupling[]>();
  for (const coupling of couplings) {
    const core = cores.root(coupling.inductors[0]);
    if (!byCore.has(core)) byCore.set(core, []);
    byCore.get(core)!.push(coupling);
  }
  for (const core of byCore.values()) {
    if (!isPositive(core)) throw impossibleCoupling(partsOf(core));
  }
}
