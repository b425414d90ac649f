// The conductance across each switched current source, so that no segment leaves a node floating.
import { Islands } from '../islands';
import { GROUND, type Element, type NodeName } from '../language';

export const LEAST_SIEMENS = 1e-12;
/** Where only inductors lead past the source. With less, slow modes lose digits beside the instant one. */
const SIEMENS_AT_INDUCTOR = 1e-9;
/** The share of its charge that a capacitor may lose through such a conductance in a whole run. */
const MOST_DROOP = 5e-4;
/** A resistor up to this size drains a capacitor so much faster that the conductance does not count. */
const DRAINING_OHMS = MOST_DROOP / SIEMENS_AT_INDUCTOR;

/** The current sources that may be all that an inductor's current has to flow through. */
function sourcesAtInductors(elements: readonly Element[]): Element[] {
  const rigid = new Islands(
    elements.filter(({ kind }) => kind !== 'current' && kind !== 'inductor'),
  );
  const inductors = elements.filter(({ kind }) => kind === 'inductor');
  return rigid.crossingsAt(inductors, elements).filter(({ kind }) => kind === 'current');
}

/** The capacitance on which a node floats, with all that direct current joins it to. Infinity if none. */
function heldFarads(elements: readonly Element[]): (node: NodeName) => number {
  const drains = (element: Element): boolean =>
    element.kind === 'resistor'
      ? element.ohms <= DRAINING_OHMS
      : element.kind === 'inductor' || element.kind === 'voltage';
  const islands = new Islands(elements.filter(drains));
  const farads = new Map<NodeName, number>();
  for (const element of elements) {
    if (element.kind !== 'capacitor' || !islands.isCrossedBy(element)) continue;
    for (const end of islands.endsOf(element)) {
      farads.set(end, (farads.get(end) ?? 0) + Math.abs(element.farads));
    }
  }
  farads.delete(islands.of(GROUND));
  return (node) => farads.get(islands.of(node)) ?? Infinity;
}

/** The siemens across each of `sourcesAtInductors`: less where that would drain a held capacitor. */
export function leaksAtInductors(elements: readonly Element[], stop: number): Map<Element, number> {
  const faradsAt = heldFarads(elements);
  return new Map(
    sourcesAtInductors(elements).map((source) => {
      const harmless =
        (MOST_DROOP * Math.min(faradsAt(source.plus), faradsAt(source.minus))) / stop;
      return [source, Math.min(Math.max(harmless, LEAST_SIEMENS), SIEMENS_AT_INDUCTOR)];
    }),
  );
}
