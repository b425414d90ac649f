import { DisjointSets } from '../disjoint-sets';
import { GROUND, type Element, type NodeName } from '../language';

/** An island is a group of nodes that the given elements join. */
export class Islands {
  private readonly sets = new DisjointSets();

  constructor(elements: readonly Element[]) {
    for (const element of elements) this.join(element);
  }

  /**
   * Joins an element's ends. Returns false if they were on one island already, so that it closes a
   * loop.
   */
  join({ plus, minus }: Element): boolean {
    return this.sets.join(plus, minus);
  }

  /** Returns a name for the island that holds a node. */
  of(node: NodeName): NodeName {
    return this.sets.root(node);
  }

  isCrossedBy({ plus, minus }: Element): boolean {
    return this.of(plus) !== this.of(minus);
  }

  endsOf({ plus, minus }: Element): NodeName[] {
    return [this.of(plus), this.of(minus)];
  }

  /**
   * Finds the islands, other than ground's, that one of `drivers` leads out of. Returns all the
   * elements that lead out of those.
   */
  crossingsAt(drivers: readonly Element[], elements: readonly Element[]): Element[] {
    const endsIfCrossing = (each: Element): NodeName[] =>
      this.isCrossedBy(each) ? this.endsOf(each) : [];
    const driven = new Set(drivers.flatMap(endsIfCrossing));
    driven.delete(this.of(GROUND));
    return elements.filter((each) => endsIfCrossing(each).some((end) => driven.has(end)));
  }
}
