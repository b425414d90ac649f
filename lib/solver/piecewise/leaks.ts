import { Islands } from '../islands';
import { GROUND, type Element, type NodeName } from '../language';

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
