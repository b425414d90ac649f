// A voltage source that steps straight across a capacitor moves charge in no time, where no
// measurement could see it. So does a current source with the flux of an inductor in series. A
// resistance that is too slight to show otherwise makes each an impulse, which the engines follow.
import { isIndependent, termsOf, type BareSignal } from './graph';
import { Islands } from './graph/islands';
import type { Circuit, Element } from './language';

const SERIES_OHMS = 1e-5;
const PARALLEL_OHMS = 1e9;

function hasSteps(node: BareSignal): boolean {
  if (node.op !== 'wave') return node.op === 'choose';
  const { wave } = node;
  if (wave.shape === 'pulse') return wave.rise === 0 || wave.fall === 0;
  return (
    wave.shape === 'piecewise' && wave.points.some(([at], k) => at === wave.points[k + 1]?.[0])
  );
}

const isStepping = (element: Element): boolean =>
  'value' in element && termsOf(element.value).some(hasSteps) && isIndependent(element);

/** A loop of sources alone is left as it is, for the engine to refuse. */
function acrossCapacitors(elements: readonly Element[], stepping: readonly Element[]): Element[] {
  const sources = elements.filter(({ kind }) => kind === 'voltage');
  const rigid = new Islands([]);
  if (!sources.every((source) => rigid.join(source))) return [];
  const capacitors = elements.filter(({ kind }) => kind === 'capacitor');
  const loops = new Islands([...capacitors, ...sources.filter((each) => !stepping.includes(each))]);
  return stepping.filter((each) => each.kind === 'voltage' && !loops.join(each));
}

function behindInductors(elements: readonly Element[], stepping: readonly Element[]): Element[] {
  const paths = elements.filter((each) => each.kind !== 'current' || !isIndependent(each));
  const withInductors = new Islands(paths);
  const without = new Islands(paths.filter(({ kind }) => kind !== 'inductor'));
  return stepping.filter((each) => without.isCrossedBy(each) && !withInductors.isCrossedBy(each));
}

function resisted(source: Element): Element[] {
  const { part, plus, minus } = source;
  const id = `${source.id}#step`;
  if (source.kind === 'current') {
    return [source, { id, part, plus, minus, kind: 'resistor', ohms: PARALLEL_OHMS }];
  }
  return [
    { ...source, plus: id },
    { id, part, plus, minus: id, kind: 'resistor', ohms: SERIES_OHMS },
  ];
}

export function withStepsResisted(circuit: Circuit): Circuit {
  const { elements } = circuit;
  const stepping = elements.filter(isStepping);
  const ideal = new Set([
    ...acrossCapacitors(elements, stepping),
    ...behindInductors(elements, stepping),
  ]);
  const changed = elements.flatMap((each) => (ideal.has(each) ? resisted(each) : each));
  return { ...circuit, elements: changed };
}
