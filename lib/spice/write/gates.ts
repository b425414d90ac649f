/** Logic on its way into a formula, kept flat: ngspice's time grows with each operator. */
export type Gate =
  | { readonly left: string; readonly isAbove: boolean }
  | { readonly join: '&&' | '||'; readonly terms: readonly Gate[] };

export const TRUE: Gate = { join: '&&', terms: [] };
export const FALSE: Gate = { join: '||', terms: [] };

export const isHigh = (node: string): Gate => ({ left: `v(${node})`, isAbove: true });

const isConstant = (gate: Gate): boolean => 'terms' in gate && gate.terms.length === 0;
const termsOf = (gate: Gate, join: '&&' | '||'): readonly Gate[] =>
  'join' in gate && gate.join === join ? gate.terms : [gate];

export function printGate(gate: Gate): string {
  if ('left' in gate) return `${gate.left}${gate.isAbove ? '>' : '<='}0.5`;
  if (isConstant(gate)) return gate.join === '&&' ? '1' : '0';
  return `(${gate.terms.map(printGate).join(` ${gate.join} `)})`;
}

function joined(join: '&&' | '||', gates: readonly Gate[]): Gate {
  const flat = gates.flatMap((gate) => termsOf(gate, join));
  const terms = [...new Map(flat.map((term) => [printGate(term), term])).values()];
  return terms.find(isConstant) ?? (terms.length === 1 ? terms[0] : { join, terms });
}

export const and = (...gates: Gate[]): Gate => joined('&&', gates);
export const or = (...gates: Gate[]): Gate => joined('||', gates);

export function negated(gate: Gate): Gate {
  if ('left' in gate) return { ...gate, isAbove: !gate.isAbove };
  return { join: gate.join === '&&' ? '||' : '&&', terms: gate.terms.map(negated) };
}

export function either(when: Gate, yes: string, no: string): string {
  const test = printGate(when);
  if (isConstant(when)) return test === '1' ? yes : no;
  return `(${test} ? ${yes} : ${no})`;
}

/** The gate as 1 or 0. A product costs ngspice less than `&&`, since it has no slope to work out. */
export function levelOf(gate: Gate): string {
  if ('left' in gate) return `(${printGate(gate)})`;
  if (isConstant(gate)) return printGate(gate);
  const levels = gate.terms.map(levelOf);
  return gate.join === '&&' ? levels.join(' * ') : `(${levels.join(' + ')} > 0)`;
}
