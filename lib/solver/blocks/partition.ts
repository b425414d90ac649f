import { isStore } from '../audit/audited-elements';
import { childrenOf, Graph, hasMemory, type SignalOf } from '../graph';
import { sum, voltage, type Condition, type Signal } from '../language';
import { findGroups, meshesReadBy, nodeOf, type Groups, type Node } from './groups';
import type { Mesh, Meshes } from './meshes';

/** Each block takes one bit of a mask, and an instance of the kernel. */
const MOST_BLOCKS = 24;
/** A circuit with fewer than this is quick as it is. */
const FEWEST_STORES_IN_ALL = 12;
const [NO_BLOCK, EVERY_BLOCK] = [0, -1];

/** A circuit cut into blocks that do not act on each other, so that each can be solved alone. */
export class Partition {
  readonly blocks: readonly Graph[];
  private readonly meshes: Meshes;
  private readonly blockMeshes: readonly Set<Mesh>[];
  private readonly masks = new WeakMap<Node, number>();

  /** Returns nothing if the circuit is best solved whole. */
  static of(graph: Graph): Partition | undefined {
    if (graph.circuit.elements.filter(isStore).length < FEWEST_STORES_IN_ALL) return undefined;
    const groups = findGroups(graph);
    return groups.busy.length > 1 ? new Partition(graph, groups) : undefined;
  }

  private constructor(
    readonly whole: Graph,
    groups: Groups,
  ) {
    const { meshes, busy } = groups;
    this.meshes = meshes;
    const { circuit, retiming } = whole;
    const blockOf = (part: string): number =>
      Math.max(busy.indexOf(groups.of(part)), 0) % MOST_BLOCKS;
    this.blockMeshes = busy
      .slice(0, MOST_BLOCKS)
      .map((_, block) => groups.meshesOf((part) => blockOf(part) === block));
    this.blocks = this.blockMeshes.map((own, block) => {
      const isOwn = ({ part }: { part: string }): boolean => blockOf(part) === block;
      const piece = {
        elements: circuit.elements.filter(({ id }) => own.has(meshes.of(id) as Mesh)),
        couplings: circuit.couplings?.filter(isOwn),
        monitors: circuit.monitors?.filter(isOwn),
        outputs: circuit.outputs?.filter(isOwn),
        smoothParts: circuit.smoothParts?.filter((part) => isOwn({ part })),
        references: [...meshes.ties, ...(circuit.references ?? [])],
      };
      return new Graph(piece, retiming);
    });
  }

  /** Returns the first block that can work out a signal or a condition alone, or -1. */
  blockOf(...sources: (Signal | Condition)[]): number {
    const mask = sources.reduce((all, source) => all & this.maskOf(nodeOf(source)), EVERY_BLOCK);
    return 31 - Math.clz32(mask & -mask);
  }

  /** Writes a voltage, or the current of a shared source, as a sum of terms that each lie within one block. */
  inTerms(node: SignalOf<'voltage' | 'current'>): Signal {
    if (node.op === 'voltage') {
      const hops = this.meshes.hopsBetween(node.plus, node.minus);
      return sum(...hops.map(({ plus, minus }) => voltage(plus, minus)));
    }
    const shares = this.holdersOf(node.element).map((block) => {
      const share = { ...node };
      this.masks.set(share, 1 << block);
      return share;
    });
    return sum(...shares);
  }

  private holdersOf(element: string): number[] {
    const mesh = this.meshes.of(element);
    return this.blockMeshes.flatMap((own, block) => (mesh && own.has(mesh) ? block : []));
  }

  private maskOf(node: Node): number {
    const mask = this.masks.get(node) ?? this.findMask(node);
    this.masks.set(node, mask);
    return mask;
  }

  private findMask(node: Node): number {
    const maskWhere = (holds: (block: number) => boolean): number =>
      this.blocks.reduce((mask, _, block) => mask | (Number(holds(block)) << block), 0);
    const needsEngine = 'is' in node ? node.is !== 'fixed' : hasMemory(node) || node.op === 'wave';
    if (needsEngine && this.whole.holds(node)) {
      return maskWhere((block) => this.blocks[block].holds(node));
    }
    const read = meshesReadBy(node, this.meshes);
    if ('element' in node && read[0]?.isShared) return NO_BLOCK;
    return childrenOf(node).reduce(
      (mask, child) => mask & this.maskOf(nodeOf(child)),
      maskWhere((block) => read.every((mesh) => this.blockMeshes[block].has(mesh))),
    );
  }
}
