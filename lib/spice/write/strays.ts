import { segmentSlope } from '../../solver/functions';
import { bare, operandsOf, type BareSignal } from '../../solver/graph';
import { GROUND, type Element, type NodeName, type Signal } from '../../solver/language';

/** True for a corner past which a signal flattens out. A diode's curve only ever steepens. */
function limits(node: BareSignal): boolean {
  if (node.op !== 'curve') return node.op === 'min' || node.op === 'max';
  const steepness = (segment: number): number => Math.abs(segmentSlope(node, segment));
  return node.points.some((_, index) => steepness(index + 1) < steepness(index));
}

/** True if the signal limits a voltage or a current of the same instant. */
function saturates(signal: Signal): boolean {
  const walk = (roots: Iterable<BareSignal>): BareSignal[] => {
    const reached = new Set(roots);
    for (const node of reached) {
      if (node.op === 'integral' || node.op === 'sampled' || node.op === 'held') continue;
      for (const operand of operandsOf(node)) reached.add(bare(operand));
    }
    return [...reached];
  };
  return walk(walk([bare(signal)]).filter(limits)).some(
    ({ op }) => op === 'voltage' || op === 'current',
  );
}

function isLink(element: Element): boolean {
  const value = element.kind === 'voltage' ? bare(element.value) : undefined;
  return value?.op === 'constant' && value.value === 0;
}

/** The nodes that a capacitor or a source holds. A source of 0 V only passes on what it is given. */
function steadyNodes(elements: readonly Element[]): Set<NodeName> {
  const links = elements.filter(isLink);
  const firm = elements.filter(
    (element) => element.kind === 'capacitor' || (element.kind === 'voltage' && !isLink(element)),
  );
  const steady = new Set([GROUND, ...firm.flatMap(({ plus, minus }) => [plus, minus])]);
  for (const node of steady)
    for (const { plus, minus } of links)
      if (plus === node || minus === node) steady.add(plus).add(minus);
  return steady;
}

/**
 * Newton's method can leap for ever from one limit of an amplifier to the other. A trace of
 * capacitance across its output lets a shorter step land between them.
 */
export function needingStrays(elements: readonly Element[]): Element[] {
  const steady = steadyNodes(elements);
  return elements.filter(
    (element) =>
      element.kind === 'current' &&
      !(steady.has(element.plus) && steady.has(element.minus)) &&
      saturates(element.value),
  );
}
