import type { Signal } from '../../solver/language';
import type { Measurement } from '../../solver/run';
import type { Expression } from '../expression/syntax';
import { measurementsFor, type Formula, type Measure } from '../measure';
import type { Formulas } from './formulas';
import type { Listing } from './listing';
import { comment, printNumber } from './names';

export const measuredSignals = (measures: readonly Measure[]): Signal[] =>
  measurementsFor(measures).flatMap((each) =>
    each.kind === 'when' && each.report ? [each.signal, each.report] : [each.signal],
  );

/** Leaves out what a run that ends at `stop` cannot take, for which ngspice would print a number. */
export function takeableBy(stop: number, measures: readonly Measure[]): Measure[] {
  const fits = (each: Measurement): boolean =>
    each.kind === 'find'
      ? each.at <= stop
      : (each.from ?? 0) < stop && (each.kind === 'when' || (each.to ?? 0) <= stop);
  return measures.filter((measure) => measurementsFor([measure]).every(fits));
}

/** ngspice measures the voltages of nodes, so any other signal is put on one. */
function probeNode(listing: Listing, formulas: Formulas, name: string, signal: Signal): string {
  return `v(${listing.expose(formulas.onNode(`probe_${name}`, formulas.signal(signal)))})`;
}

function printMeasurement(each: Measurement, probe: (signal: Signal) => string): string {
  if (each.kind === 'find') return `find ${probe(each.signal)} at=${printNumber(each.at)}`;
  const window = (['from', 'to'] as const).flatMap((key) => {
    const time = each[key];
    return time === undefined ? [] : [`${key}=${printNumber(time)}`];
  });
  if (each.kind !== 'when') return [each.kind, probe(each.signal), ...window].join(' ');
  const report = each.report ? [`find ${probe(each.report)}`] : [];
  const crossing = `when ${probe(each.signal)}=${printNumber(each.level)} ${each.edge}=${each.count}`;
  return [...report, crossing, ...window].join(' ');
}

function printFormula(formula: Formula, names: ReadonlyMap<string, string>): string {
  const print = (node: Expression): string => {
    if (node.kind === 'number') return printNumber(node.value);
    if (node.kind === 'probe') return 'NaN';
    if (node.kind === 'name') {
      const value = formula.environment.value?.(node.name) ?? (node.name === 'pi' ? Math.PI : NaN);
      return names.get(node.name) ?? `(${printNumber(Number(value))})`;
    }
    const args = node.args.map(print);
    if (/^[a-z]/.test(node.name)) return `${node.name}(${args.join(',')})`;
    if (node.name === '?') return `(${args[0]} ? ${args[1]} : ${args[2]})`;
    return args.length === 1 ? `(${node.name}${args[0]})` : `(${args.join(node.name)})`;
  };
  return print(formula.expression);
}

export function printMeasures(
  measures: readonly Measure[],
  listing: Listing,
  formulas: Formulas,
): string[] {
  const all = measures.flatMap((each) =>
    each.kind === 'formula' ? [...each.parts, each] : [each],
  );
  const names = new Map<string, string>();
  const taken = new Set(all.map(({ name }) => name));
  for (const { name } of all) {
    let safe = name.replace(/\W/g, '_').replace(/^(?![a-z])/, 'm');
    while (safe !== name && taken.has(safe)) safe += '_';
    taken.add(safe);
    names.set(name, safe);
  }
  return all.map((each) => {
    const name = names.get(each.name) ?? '';
    const probe = (signal: Signal): string => probeNode(listing, formulas, name, signal);
    if (each.kind !== 'formula') return `.meas tran ${name} ${printMeasurement(each, probe)}`;
    const formula = printFormula(each, names);
    return formula.includes('NaN')
      ? comment(`${each.name} cannot be taken.`)
      : `.meas tran ${name} param='${formula}'`;
  });
}
