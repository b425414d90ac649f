import { curveAt } from '../functions';
import { bare } from '../graph';
import type { Element } from '../language';
import type { Expression, Nonlinearity } from './expression';
import type { System } from './system';

/** A rectifier carries this current at this voltage. An LED string or a Zener diode's knee does not. */
const FORWARD = { volts: 3, amps: 0.01 };
/** The kernel's record of a commutation can name so many nonlinearities. */
const MOST_MEMBERS = 4096;

function isRectifier({ value }: Element & { kind: 'current' }): boolean {
  const node = bare(value);
  if (node.op !== 'curve') return node.op === 'junction';
  return bare(node.of).op === 'voltage' && curveAt(node, FORWARD.volts) >= FORWARD.amps;
}

const endsOf = ({ plus, minus }: Element): string => JSON.stringify([plus, minus].sort());

/**
 * Returns the nonlinearities of the power stage: the rectifiers, and the switches that have one across
 * them. They pass a current from one to the next. A poor choice costs only time.
 */
export function powerStageOf({ graph, network }: System): Nonlinearity[] {
  const { elements } = graph.circuit;
  const sources = elements.filter((element) => element.kind === 'current');
  const rectified = new Set(sources.filter(isRectifier).map(endsOf));
  const members = new Set<Nonlinearity>();
  const add = ({ nonlinearities }: Expression): void => {
    for (const each of nonlinearities) members.add(each);
  };
  for (const source of sources)
    if (rectified.has(endsOf(source))) add(network.compiler.compile(source.value));
  for (const member of members) member.operands.forEach(add);
  return [...members].slice(0, MOST_MEMBERS);
}
