import type { Coupling, Element } from '../language';
import { SolverError } from '../run';

export type Inductor = Element & { kind: 'inductor' };

/** A winding whose leakage is below this share of its inductance has no flux of its own. */
const NO_LEAKAGE = 1e-10;

/**
 * A core is a group of inductors that share flux, with perfect coupling resolved into ideal
 * transformers.
 */
export interface Core {
  /** These are the windings that carry a state, and the inductance matrix among them. */
  readonly windings: readonly Inductor[];
  readonly henries: readonly (readonly number[])[];
  /** The voltage of each other winding is a weighted sum of the voltages of `windings`. */
  readonly followers: readonly { readonly winding: Inductor; readonly ratios: readonly number[] }[];
}

function impossible(couplings: readonly Coupling[]): SolverError {
  const parts = [...new Set(couplings.map(({ part }) => part))];
  const message = `No real windings have the coupling factors of ${parts.join(', ')}: together they would give out more energy than they take in.`;
  return new SolverError('no-solution', message, parts);
}

/** Finds the rank of the inductance matrix by symmetric elimination with the largest pivots. */
function coreOf(members: readonly Inductor[], couplings: readonly Coupling[]): Core {
  const factors = members.map((a) => members.map((b): number => (a === b && a.henries ? 1 : 0)));
  for (const { inductors, k } of couplings) {
    const [a, b] = inductors.map((id) => members.findIndex((member) => member.id === id));
    if (a !== b && factors[a][a] && factors[b][b]) factors[a][b] = factors[b][a] = k;
  }
  const roots = members.map(({ henries }) => Math.sqrt(Math.abs(henries)));
  const rest = factors.map((row) => [...row]);
  const pivots: number[] = [];
  const others = members.map((_, index) => index);
  while (others.length > 0) {
    others.sort((a, b) => rest[b][b] - rest[a][a] || roots[b] - roots[a]);
    const pivot = others[0];
    if (rest[pivot][pivot] < NO_LEAKAGE) break;
    pivots.push(pivot);
    others.shift();
    const row = (rest[pivot] = rest[pivot].map((value) => value / rest[pivot][pivot]));
    rest.forEach((other, index) => {
      if (index !== pivot) rest[index] = other.map((value, k) => value - other[pivot] * row[k]);
    });
  }
  if (others.some((a) => others.some((b) => Math.abs(rest[a][b]) > 100 * NO_LEAKAGE))) {
    throw impossible(couplings);
  }
  return {
    windings: pivots.map((index) => members[index]),
    henries: pivots.map((a) =>
      pivots.map((b) => (a === b ? members[a].henries : factors[a][b] * roots[a] * roots[b])),
    ),
    followers: others.map((index) => ({
      winding: members[index],
      ratios: pivots.map((pivot) => (rest[pivot][index] * roots[index]) / roots[pivot]),
    })),
  };
}

export function findCores(inductors: readonly Inductor[], couplings: readonly Coupling[]): Core[] {
  const groups = new Map(
    inductors.map((member) => [member.id, { members: [member], links: [] as Coupling[] }]),
  );
  for (const coupling of couplings) {
    const [a, b] = coupling.inductors.map((id) => groups.get(id));
    if (!a || !b) {
      const { part } = coupling;
      throw new SolverError('no-solution', `${part} couples something that is no inductor.`, [
        part,
      ]);
    }
    a.links.push(coupling);
    if (a === b) continue;
    a.members.push(...b.members);
    a.links.push(...b.links);
    for (const { id } of b.members) groups.set(id, a);
  }
  return [...new Set(groups.values())].map(({ members, links }) => coreOf(members, links));
}
