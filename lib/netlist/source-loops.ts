import { about, listOf, type Diagnostic } from './core/diagnostic';
import type { Built } from './elaborate';
import { Groups } from './core/groups';
import { isVoltageSource } from './core/netlist';

/** A resistor this small is a link. */
const LINK_OHMS = 1e-6;

const isLink = ({ model: { elements } }: Built): boolean =>
  elements.length === 1 && elements[0].kind === 'resistor' && elements[0].ohms <= LINK_OHMS;

const isIdeal = ({ model }: Built): boolean => model.elements.length === 1;

function loopDiagnostic(loop: readonly Built[]): Diagnostic {
  const refsOf = (parts: readonly Built[]): string =>
    listOf(parts.map(({ component }) => component.ref));
  const sources = loop.filter((built) => !isLink(built));
  const where = about(loop.map(({ component }) => component));
  if (sources.length === 1) {
    return {
      code: 'shorted-source',
      severity: 'error',
      message: `${refsOf(sources)} is shorted through ${refsOf(loop.filter(isLink))}, of 0 Ω.`,
      hint: 'Remove the link, or give it a resistance.',
      ...where,
    };
  }
  const how = `${refsOf(sources)} ${sources.length === 2 ? 'are in parallel' : 'form a loop'}`;
  const ideal = sources.every(isIdeal);
  return {
    code: 'parallel-sources',
    severity: ideal ? 'error' : 'warning',
    message: ideal
      ? `${how}, and nothing limits the current between them.`
      : `${how}; only their own resistance limits the current between them.`,
    hint: 'Remove one, or put a resistor or a diode between them.',
    ...where,
  };
}

/** Loops of nothing but voltage sources and 0 Ω links. */
export function checkSourceLoops(parts: readonly Built[]): Diagnostic[] {
  const sources = parts.filter(({ component }) => isVoltageSource(component));
  const tree = new Groups<Built>();
  const diagnostics: Diagnostic[] = [];
  // In this order, a loop with a resistance in it never hides one without.
  for (const built of [
    ...parts.filter(isLink),
    ...sources.filter(isIdeal),
    ...sources.filter((source) => !isIdeal(source)),
  ]) {
    const [a, b] = Object.values(built.component.nets);
    if (a === b) continue;
    const path = isLink(built) ? undefined : tree.path(a, b);
    if (path) diagnostics.push(loopDiagnostic([...path, built]));
    else tree.join(a, b, built);
  }
  return diagnostics;
}
