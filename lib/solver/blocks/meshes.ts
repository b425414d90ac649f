import { Islands } from '../graph/islands';
import { GROUND, type Circuit, type Element, type NodeName } from '../language';
import { nodesOf } from '../newton/connectivity';

/**
 * A mesh is a biconnected component: every two of its elements lie on one loop. Meshes touch at
 * single nodes, through which no current can flow, so they form a tree that grows from ground. The
 * two ends of a shared source count as one node, since no current changes the voltage between them.
 */
export interface Mesh {
  /** It is empty in the mesh that ties an isolated island to ground. */
  readonly elements: Element[];
  /** The node at which it hangs from the mesh that is nearer to ground. */
  readonly top: NodeName;
  /** True if it is a shared source alone. */
  readonly isShared?: boolean;
}

/** One term of a voltage, which a single mesh decides. */
export interface Hop {
  readonly mesh: Mesh;
  readonly plus: NodeName;
  readonly minus: NodeName;
}

/** The search's record of a node. `lowest` is the earliest node that its branch has a loop to. */
interface Visit {
  readonly node: NodeName;
  readonly order: number;
  readonly parent?: Visit;
  lowest: number;
  next: number;
}

export class Meshes {
  /** The nodes from which the isolated islands are measured, as both engines choose them. */
  readonly ties: NodeName[] = [];
  private readonly homes = new Map<NodeName, Mesh>();
  private readonly byElement = new Map<string, Mesh>();

  /** `shared` lists voltage sources that depend on the time alone. */
  constructor({ elements, references = [] }: Circuit, shared: readonly Element[] = []) {
    const nodes = new Set([GROUND, ...nodesOf(elements)]);
    const islands = new Islands(elements);
    const tied = new Set([islands.of(GROUND)]);
    for (const node of [...references, ...nodes]) {
      if (!nodes.has(node) || tied.has(islands.of(node))) continue;
      tied.add(islands.of(node));
      this.ties.push(node);
    }
    this.hang(shared, [GROUND, ...this.ties]);

    const ends = elements
      .filter(({ id }) => !this.byElement.has(id))
      .map((element) => [element, this.rootOf(element.plus), this.rootOf(element.minus)] as const);
    const neighbours = new Map<NodeName, NodeName[]>([[GROUND, []]]);
    const link = (from: NodeName, to: NodeName): void => {
      if (!neighbours.get(from)?.push(to)) neighbours.set(from, [to]);
    };
    for (const [, plus, minus] of ends) {
      link(plus, minus);
      link(minus, plus);
    }
    for (const node of this.ties) link(GROUND, node);

    const visits = search(neighbours);
    for (const { node, parent, lowest } of visits.values()) {
      if (!parent) continue;
      const same = lowest < parent.order && this.homes.get(parent.node);
      this.homes.set(node, same || { elements: [], top: parent.node });
    }
    const orderOf = (node: NodeName): number => visits.get(node)?.order ?? 0;
    for (const [element, plus, minus] of ends) {
      const home = plus !== minus && this.homes.get(orderOf(plus) > orderOf(minus) ? plus : minus);
      const mesh = home || { elements: [], top: plus };
      mesh.elements.push(element);
      this.byElement.set(element.id, mesh);
    }
  }

  of(elementId: string): Mesh | undefined {
    return this.byElement.get(elementId);
  }

  /** Returns the shared sources through which the current of a mesh returns. */
  sourcesOf({ elements, isShared }: Mesh): Mesh[] {
    if (isShared) return [];
    return nodesOf(elements).flatMap((node) => this.chainOf(node));
  }

  /** Returns the terms that add up to the voltage between two nodes. */
  hopsBetween(plus: NodeName, minus: NodeName): Hop[] {
    const [down, up] = [this.hopsToGround(plus), this.hopsToGround(minus)];
    while (down.length > 0 && down.at(-1)?.plus === up.at(-1)?.plus) {
      down.pop();
      up.pop();
    }
    const back = up.map((hop) => ({ ...hop, plus: hop.minus, minus: hop.plus }));
    return [...down, ...back].filter(({ mesh }) => mesh.elements.length > 0);
  }

  /** Hangs each source from a root, or from another source. One that closes a loop of them is left out. */
  private hang(sources: readonly Element[], firstRoots: readonly NodeName[]): void {
    const reached = new Set<NodeName>();
    const grow = (top: NodeName): void => {
      reached.add(top);
      for (const source of sources) {
        const { plus, minus } = source;
        const node = top === minus ? plus : minus;
        if ((top !== plus && top !== minus) || reached.has(node)) continue;
        const mesh = { elements: [source], top, isShared: true };
        this.homes.set(node, mesh);
        this.byElement.set(source.id, mesh);
        grow(node);
      }
    };
    [...firstRoots, ...sources.map(({ minus }) => minus)].forEach(grow);
  }

  /** Returns the shared sources that lie between a node and the one that stands for it. */
  private chainOf(node: NodeName): Mesh[] {
    const mesh = this.homes.get(node);
    return mesh?.isShared ? [mesh, ...this.chainOf(mesh.top)] : [];
  }

  private rootOf(node: NodeName): NodeName {
    return this.chainOf(node).at(-1)?.top ?? node;
  }

  private hopsToGround(node: NodeName): Hop[] {
    const hops: Hop[] = [];
    for (let plus = node, mesh; (mesh = this.homes.get(plus)); plus = mesh.top) {
      hops.push({ mesh, plus, minus: mesh.top });
    }
    return hops;
  }
}

/** Hopcroft and Tarjan's depth-first search. It returns the nodes in the order of their visits. */
function search(neighbours: ReadonlyMap<NodeName, readonly NodeName[]>): Map<NodeName, Visit> {
  const visits = new Map<NodeName, Visit>();
  const visit = (node: NodeName, parent?: Visit): Visit => {
    const made = { node, order: visits.size, lowest: visits.size, next: 0, parent };
    visits.set(node, made);
    return made;
  };
  for (let at: Visit | undefined = visit(GROUND); at;) {
    const next = neighbours.get(at.node)?.at(at.next++);
    if (next === undefined) {
      if (at.parent) at.parent.lowest = Math.min(at.parent.lowest, at.lowest);
      at = at.parent;
      continue;
    }
    const known = visits.get(next);
    if (known) at.lowest = Math.min(at.lowest, known.order);
    else at = visit(next, at);
  }
  return visits;
}
