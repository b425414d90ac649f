import { GROUND, type Element, type NodeName } from './language';

/** Groups of nodes that some elements join. */
export class Islands {
  private readonly parents = new Map<NodeName, NodeName>();

  constructor(elements: readonly Element[]) {
    for (const element of elements) this.join(element);
  }

  /** Returns false if the element's ends were on one island already, so that it closes a loop. */
  join({ plus, minus }: Element): boolean {
    const [a, b] = [this.of(plus), this.of(minus)];
    if (a !== b) this.parents.set(a, b);
    return a !== b;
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

  endsOf({ plus, minus }: Element): NodeName[] {
    return [this.of(plus), this.of(minus)];
  }

  /** The elements that lead out of an island, other than ground's, that one of `drivers` leads out of. */
  crossingsAt(drivers: readonly Element[], elements: readonly Element[]): Element[] {
    const endsIfCrossing = (each: Element): NodeName[] =>
      this.isCrossedBy(each) ? this.endsOf(each) : [];
    const driven = new Set(drivers.flatMap(endsIfCrossing));
    driven.delete(this.of(GROUND));
    return elements.filter((each) => endsIfCrossing(each).some((end) => driven.has(end)));
  }
}
