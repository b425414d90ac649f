import { DisjointSets } from '../disjoint-sets';
import { GROUND, type Circuit, type Element, type NodeName } from '../language';

export const nodesOf = (elements: readonly Element[]): NodeName[] => [
  ...new Set(elements.flatMap(({ plus, minus }) => [plus, minus])),
];

/** Returns the nodes at 0 V: ground, and one on each island that has no element to ground. */
export function referenceNodes({ elements, references = [] }: Circuit): Set<NodeName> {
  const islands = new DisjointSets();
  for (const { plus, minus } of elements) islands.join(plus, minus);
  const candidates = [...references, ...nodesOf(elements).sort()];
  return new Set([GROUND, ...candidates.filter((node) => islands.join(GROUND, node))]);
}

/**
 * A floating cluster is a group of nodes that resistors, inductors and voltage sources tie to each
 * other, but not to a fixed node. Returns the first node of its cluster for each such node.
 */
export function floatingClusters(
  elements: readonly Element[],
  fixed: Iterable<NodeName>,
): Map<NodeName, NodeName> {
  const clusters = new DisjointSets();
  for (const node of fixed) clusters.join(GROUND, node);
  for (const { kind, plus, minus } of elements) {
    if (kind !== 'capacitor' && kind !== 'current') clusters.join(plus, minus);
  }
  const leaders = new Map<string, NodeName>();
  const floating = new Map<NodeName, NodeName>();
  for (const node of nodesOf(elements).sort()) {
    const root = clusters.root(node);
    if (root === clusters.root(GROUND)) continue;
    if (!leaders.has(root)) leaders.set(root, node);
    floating.set(node, leaders.get(root)!);
  }
  return floating;
}

/** Returns some of the elements that form a loop, if any do. */
export function findLoop(elements: readonly Element[]): Element[] | undefined {
  const groups = new DisjointSets();
  const closing = elements.findIndex(({ plus, minus }) => !groups.join(plus, minus));
  if (closing < 0) return undefined;
  const at = new Map<NodeName, Element[]>(nodesOf(elements).map((node) => [node, []]));
  for (const element of elements.slice(0, closing)) {
    at.get(element.plus)!.push(element);
    at.get(element.minus)!.push(element);
  }
  const across = ({ plus, minus }: Element, node: NodeName): NodeName =>
    node === plus ? minus : plus;
  const last = elements[closing];
  const reachedBy = new Map([[last.plus, last]]);
  for (const node of reachedBy.keys()) {
    for (const element of at.get(node)!) {
      if (!reachedBy.has(across(element, node))) reachedBy.set(across(element, node), element);
    }
  }
  const loop = [last];
  for (let node = last.minus; node !== last.plus; node = across(loop[0], node)) {
    loop.unshift(reachedBy.get(node)!);
  }
  return loop;
}
