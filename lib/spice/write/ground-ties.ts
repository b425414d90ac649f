import { GROUND, type Circuit, type Element, type NodeName } from '../../solver/language';

const TIE_OHMS = 1;
const LEAK_OHMS = 1e12;

/** The groups of nodes that `elements` join to each other but not to ground. */
function islandsOf(elements: readonly Element[], nodes: readonly NodeName[]): Set<NodeName>[] {
  const neighbours = new Map<NodeName, NodeName[]>(nodes.map((node) => [node, []]));
  for (const { plus, minus } of elements) {
    neighbours.get(plus)?.push(minus);
    neighbours.get(minus)?.push(plus);
  }
  const reached = new Set<NodeName>();
  const groups = [GROUND, ...nodes].flatMap((first) => {
    if (reached.has(first)) return [];
    const group = new Set([first]);
    for (const node of group) {
      reached.add(node);
      for (const next of neighbours.get(node) ?? []) group.add(next);
    }
    return [group];
  });
  return groups.slice(1);
}

function tie(plus: NodeName, minus: NodeName, ohms: number): Element {
  return { id: `tie ${plus} ${minus} ${ohms}`, part: '', plus, minus, kind: 'resistor', ohms };
}

/**
 * SPICE needs a path to ground from every node, and at short steps it needs a firm one. An
 * island's only link carries no current, so a tie there changes nothing: nor does one across the
 * empty safety capacitor that alone joins the two sides of a transformer.
 */
export function groundTies({ elements, references = [] }: Circuit, atRest: boolean): Element[] {
  const wired = new Set(elements.flatMap(({ plus, minus }) => [plus, minus]));
  const nodes = [...references.filter((node) => wired.has(node)), ...wired];
  const grounded = (links: readonly Element[], ohms: number): Element[] =>
    islandsOf(links, nodes).map(([first]) => tie(first, GROUND, ohms));
  const capacitors = elements.filter((element) => element.kind === 'capacitor');
  const others = elements.filter(({ kind }) => kind !== 'capacitor');
  const bridged = islandsOf(others, nodes).flatMap((island) => {
    const links = capacitors.filter(({ plus, minus }) => island.has(plus) !== island.has(minus));
    const isIdle = links.length === 1 && !links[0].initial && !atRest;
    return isIdle ? [tie(links[0].plus, links[0].minus, TIE_OHMS)] : [];
  });
  const firm = [
    ...new Map(bridged.map((each) => [each.id, each])).values(),
    ...grounded(elements, TIE_OHMS),
  ];
  const paths = (atRest ? others : elements).filter(({ kind }) => kind !== 'current');
  return [...firm, ...grounded([...paths, ...firm], LEAK_OHMS)];
}
