import { isStore } from '../audit/audited-elements';
import { DisjointSets } from '../disjoint-sets';
import { bare, bareCondition, childrenOf, termsOf } from '../graph';
import type { BareCondition, BareSignal, Graph } from '../graph';
import { GROUND, type Condition, type Element, type Signal } from '../language';
import { Meshes, type Mesh } from './meshes';

/** An engine of its own is worth having for a group with this many capacitors and inductors. */
const FEWEST_STORES = 2;
/** A source that is made of these alone is the same in every block, and adds nothing to the log. */
const OF_TIME_ALONE: ReadonlySet<Signal['op']> = new Set(['constant', 'wave', 'scale', 'sum']);

export type Node = BareSignal | BareCondition;

export const nodeOf = (source: Signal | Condition): Node =>
  'op' in source ? bare(source) : bareCondition(source);

/** Parts may share such a node and yet have nothing to do with each other. */
const isUniversal = (node: Node): boolean =>
  'op' in node ? node.op === 'constant' || node.op === 'time' : node.is === 'fixed';

/** The parts that act on each other, and the meshes that each such group needs. */
export class Groups {
  /** These groups switch and are not tiny. Each would multiply the others' topologies. */
  readonly busy: readonly string[];
  private readonly sets = new DisjointSets();
  private readonly needs: [part: string, mesh: Mesh][] = [];
  private readonly idle = new Map<Mesh, boolean>();
  private readonly coupled: ReadonlySet<string>;

  constructor(
    graph: Graph,
    readonly meshes: Meshes,
  ) {
    const { elements, couplings = [], monitors = [], outputs = [] } = graph.circuit;
    this.coupled = new Set(couplings.flatMap(({ inductors }) => inductors));
    const share = (part: string, source: Signal | Condition): void => {
      const node = nodeOf(source);
      if (!isUniversal(node)) this.sets.join(part, graph.partOf(node));
    };
    for (const element of elements) {
      this.need(element.part, meshes.of(element.id));
      if ('value' in element) share(element.part, element.value);
    }
    for (const { part, inductors } of couplings) {
      for (const id of inductors) this.need(part, meshes.of(id));
    }
    for (const { part, when } of monitors) share(part, when);
    for (const { part, signal } of outputs) share(part, signal);
    for (const node of [...graph.signals, ...graph.conditions]) {
      const part = graph.partOf(node);
      for (const child of childrenOf(node)) share(part, child);
      for (const mesh of meshesReadBy(node, meshes)) this.need(part, mesh);
    }
    this.busy = busyGroups(graph, this);
  }

  of(part: string): string {
    return this.sets.root(part);
  }

  /**
   * Returns the meshes that some groups need. The idle ones on their way to ground are among them,
   * so that their voltages to ground need no other block.
   */
  meshesOf(isWanted: (part: string) => boolean): Set<Mesh> {
    const found = new Set(this.needs.flatMap(([part, mesh]) => (isWanted(part) ? mesh : [])));
    for (const each of found) {
      for (const source of this.meshes.sourcesOf(each)) found.add(source);
      for (const { mesh } of this.meshes.hopsBetween(each.top, GROUND)) {
        if (this.isIdle(mesh)) found.add(mesh);
      }
    }
    return found;
  }

  private need(part: string, mesh: Mesh | undefined): void {
    if (!mesh) return;
    this.needs.push([part, mesh]);
    if (!this.isIdle(mesh)) this.sets.join(part, mesh.elements[0].part);
  }

  /**
   * No block changes the voltages of an idle mesh, such as a Y capacitor alone or a shared source, so each
   * can have a copy of it.
   */
  private isIdle(mesh: Mesh): boolean {
    const isIdle =
      this.idle.get(mesh) ??
      mesh.isShared ??
      (mesh.elements.every((each) => !('value' in each) && !this.coupled.has(each.id)) &&
        this.meshes.sourcesOf(mesh).length === 0);
    this.idle.set(mesh, isIdle);
    return isIdle;
  }
}

export function meshesReadBy(node: Node, meshes: Meshes): Mesh[] {
  if (!('op' in node)) return [];
  if (node.op === 'current') return [meshes.of(node.element) ?? []].flat();
  if (node.op !== 'voltage') return [];
  return meshes.hopsBetween(node.plus, node.minus).map(({ mesh }) => mesh);
}

function busyGroups(graph: Graph, groups: Groups): string[] {
  const switching = new Set(
    [
      ...graph.conditions.filter(({ is }) => is === 'above' || is === 'clock'),
      ...graph.signals.filter(({ op }) => op === 'junction' || op === 'curve'),
    ].map((node) => groups.of(graph.partOf(node))),
  );
  const stores = graph.circuit.elements.filter(isStore).map(({ part }) => groups.of(part));
  return [...switching].filter(
    (group) => stores.filter((each) => each === group).length >= FEWEST_STORES,
  );
}

/** Returns the voltage sources that follow the time alone, and whose current nothing follows. */
function idealSourcesOf(graph: Graph): Element[] {
  const sensed = new Set(graph.signalsOf('current').map(({ element }) => element));
  return graph.circuit.elements.filter(
    (each) =>
      each.kind === 'voltage' &&
      !sensed.has(each.id) &&
      termsOf(each.value).every(({ op }) => OF_TIME_ALONE.has(op)),
  );
}

/** Groups may share an ideal source. One that only a single busy group needs stays a part of that group. */
export function findGroups(graph: Graph): Groups {
  const groupsSharing = (sources: readonly Element[]): Groups =>
    new Groups(graph, new Meshes(graph.circuit, sources));
  const finest = groupsSharing(idealSourcesOf(graph));
  if (finest.busy.length < 2) return finest;
  const needed = finest.busy.flatMap((group) => [
    ...finest.meshesOf((part) => finest.of(part) === group),
  ]);
  const shared = needed.filter((mesh, k) => mesh.isShared && needed.indexOf(mesh) < k);
  return groupsSharing([...new Set(shared)].flatMap(({ elements }) => elements));
}
