import { GROUND_NET, PRIMARY_GROUND_NET } from '../parts/kit/grounds';
import type { Schematic } from '../schematic/document';
import { endKey, symbolOf } from '../schematic/geometry';
import { netNameOf } from '../schematic/nets';
import { DisjointSets } from '../solver/disjoint-sets';

const isGroundName = (name = ''): boolean =>
  [GROUND_NET, PRIMARY_GROUND_NET].includes(name.toUpperCase());

/** The ids of the ground symbols from which no wire leads to a part or to a label of another name. */
export function looseGrounds({ catalogue, parts, wires }: Schematic): string[] {
  const grounds = new Set(
    Object.keys(parts).filter((id) => isGroundName(netNameOf(catalogue, parts[id]))),
  );
  const joined = new DisjointSets();
  for (const { from, to } of Object.values(wires)) joined.join(endKey(from), endKey(to));
  const inUse = new Set(
    Object.values(wires)
      .flatMap(({ from, to }) => [from, to])
      .filter((end) => 'part' in end && !grounds.has(end.part))
      .map((end) => joined.root(endKey(end))),
  );
  return [...grounds].filter((part) =>
    symbolOf(catalogue, parts[part]).pins.every(
      ({ name }) => !inUse.has(joined.root(endKey({ part, pin: name }))),
    ),
  );
}
