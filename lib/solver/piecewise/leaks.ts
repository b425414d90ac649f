// Each switched current source gets a small conductance across it, so that no segment leaves a node
// floating. This file chooses its size.
import { bare } from '../graph';
import { Islands } from '../graph/islands';
import { GROUND, type Element, type NodeName } from '../language';

/** This is SPICE's gmin. An exponential junction always keeps it, as it does in SPICE. */
const USUAL_SIEMENS = 1e-12;
const LEAST_SIEMENS = 1e-15;
/**
 * This applies where only inductors lead past the source. With less, the slow modes would lose
 * digits beside the stiff one.
 */
const SIEMENS_AT_INDUCTOR = 1e-9;
/** A capacitor may lose this share of its charge through such a conductance in a whole run. */
const MOST_DROOP = 5e-4;
/** A resistor up to this size drains a capacitor so much faster that the conductance does not count. */
const DRAINING_OHMS = MOST_DROOP / SIEMENS_AT_INDUCTOR;

/** Returns the current sources that may be the only path for an inductor's current. */
function sourcesAtInductors(elements: readonly Element[]): Element[] {
  const rigid = new Islands(
    elements.filter(({ kind }) => kind !== 'current' && kind !== 'inductor'),
  );
  const inductors = elements.filter(({ kind }) => kind === 'inductor');
  return rigid.crossingsAt(inductors, elements).filter(({ kind }) => kind === 'current');
}

/**
 * Returns a function that gives the capacitance on which a node floats, together with all that has
 * a DC path to it. That is Infinity for a node that does not float.
 */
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

export class Leaks {
  readonly atInductors: ReadonlySet<Element>;
  private readonly faradsAt: (node: NodeName) => number;

  constructor(
    elements: readonly Element[],
    private readonly stop: number,
  ) {
    this.atInductors = new Set(sourcesAtInductors(elements));
    this.faradsAt = heldFarads(elements);
  }

  /**
   * Returns the conductance across a source. It is less than usual where it would drain a floating
   * capacitor.
   */
  siemensAcross(source: Element & { kind: 'current' }, isSwitched: boolean): number {
    const usual = isSwitched && this.atInductors.has(source) ? SIEMENS_AT_INDUCTOR : USUAL_SIEMENS;
    const least = bare(source.value).op === 'junction' ? USUAL_SIEMENS : LEAST_SIEMENS;
    const farads = Math.min(this.faradsAt(source.plus), this.faradsAt(source.minus));
    return Math.min(Math.max((MOST_DROOP * farads) / this.stop, least), usual);
  }
}
