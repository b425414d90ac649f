import { GROUND, type Element, type NodeName } from '../language';

/** Groups of nodes that some elements join. */
export class Islands {
  private readonly parents = new Map<NodeName, NodeName>();

  constructor(elements: readonly Element[]) {
    for (const { plus, minus } of elements) {
      const [a, b] = [this.of(plus), this.of(minus)];
      if (a !== b) this.parents.set(a, b);
    }
  }

  /** A name for the island that holds a node. */
  of(node: NodeName): NodeName {
    let root = node;
    for (let up = this.parents.get(root); up !== undefined; up = this.parents.get(root)) root = up;
    if (root !== node) this.parents.set(node, root);
    return root;
  }

  isCrossedBy({ plus, minus }: Element): boolean {
    return this.of(plus) !== this.of(minus);
  }
}

/** The current sources that may be all that an inductor's current has to flow through. */
export function sourcesAtInductors(elements: readonly Element[]): Set<Element> {
  const rigid = new Islands(
    elements.filter(({ kind }) => kind !== 'current' && kind !== 'inductor'),
  );
  const ends = ({ plus, minus }: Element): NodeName[] => [rigid.of(plus), rigid.of(minus)];
  const bridges = elements.filter((element) => rigid.isCrossedBy(element));
  const cutOff = new Set(bridges.filter(({ kind }) => kind === 'inductor').flatMap(ends));
  cutOff.delete(rigid.of(GROUND));
  const sources = bridges.filter(({ kind }) => kind === 'current');
  return new Set(sources.filter((source) => ends(source).some((end) => cutOff.has(end))));
}
