import { toSignal, type Signal, type Value } from '../../solver/language';
import type { Measurement } from '../../solver/run';
import type { Result } from '../../units/result';
import { less } from '../expression/algebra';
import { evaluate, evaluateConstant, type Environment } from '../expression/evaluate';
import { parseExpression, Scanner, type Expression, type Probe } from '../expression/syntax';
import { attempt, quoted, Refusal } from '../common/refusal';

/** Arithmetic on other measurements, done after the run: `param`, `trig`/`targ` and `deriv`. */
export interface Formula {
  readonly kind: 'formula';
  readonly name: string;
  /** What the solver has to take for this formula alone. */
  readonly parts: readonly Measurement[];
  /** The names of the parts and other measures that it reads. */
  readonly inputs: readonly string[];
  readonly expression: Expression;
  /** The deck's parameters and functions. */
  readonly environment: Environment;
}

export type Measure = Measurement | Formula;

/** The signal that a probe names, or a message that says why there is none. */
export type ProbeResolver = (probe: Probe) => Result<Signal>;

type Crossing = Extract<Measurement, { kind: 'when' }>;
type Settings = Map<string, number | 'last'>;

const STATISTICS = ['avg', 'rms', 'min', 'max', 'pp', 'integ'] as const;
const SYNONYMS = new Map(Object.entries({ integral: 'integ', derivative: 'deriv', mean: 'avg' }));
const EDGES = ['rise', 'fall', 'cross'] as const;
const SETTING = /,?\s*(from|to|at|td|val|rise|fall|cross)(?![\p{L}\p{N}_])\s*=?/iuy;
/** A slope is taken over this fraction of its time, to either side. */
const SLOPE_SPAN = 1e-6;

function readSettings(scanner: Scanner, environment: Environment, allowed: string[]): Settings {
  const settings: Settings = new Map();
  for (let found; (found = scanner.match(SETTING));) {
    const key = found[1].toLowerCase();
    if (!allowed.includes(key)) throw new Refusal(`${key}= does not go with this measurement.`);
    const isLast = EDGES.some((edge) => edge === key) && scanner.match(/last\b/iy);
    settings.set(key, isLast ? 'last' : evaluateConstant(scanner.arithmetic(), environment));
  }
  return settings;
}

function windowOf(settings: Settings): { from?: number; to?: number } {
  const starts = [settings.get('from'), settings.get('td')].filter((t) => typeof t === 'number');
  const from = starts.length > 0 ? Math.max(...starts) : undefined;
  const to = settings.has('to') ? Number(settings.get('to')) : undefined;
  if (to !== undefined && to <= (from ?? 0)) throw new Refusal('to= must come after from=.');
  return { ...(from !== undefined && { from }), ...(to !== undefined && { to }) };
}

/** `SIGNAL=VALUE rise=2`, or `SIGNAL val=VALUE rise=2` as `trig` and `targ` have it. */
function readCrossing(name: string, scanner: Scanner, environment: Environment): Crossing {
  const signal = evaluate(scanner.arithmetic(), environment);
  const written = scanner.match(/==?/y) && evaluate(scanner.arithmetic(), environment);
  const settings = readSettings(scanner, environment, ['from', 'to', 'td', 'val', ...EDGES]);
  const level = written ?? settings.get('val');
  if (level === undefined || level === 'last') throw scanner.unexpected('"=" and a level');
  const edges = EDGES.filter((edge) => settings.has(edge));
  if (edges.length > 1) throw new Refusal('Give only one of rise=, fall= and cross=.');
  const edge = edges.at(0) ?? 'cross';
  const count = settings.get(edge) ?? 1;
  if (count !== 'last' && !(Number.isInteger(count) && count >= 1)) {
    throw new Refusal(`${edge}= takes a count from 1, or "last".`);
  }
  const compared =
    typeof level === 'number'
      ? { signal: toSignal(signal), level }
      : { signal: toSignal(less(signal, level)), level: 0 };
  return { kind: 'when', name, ...compared, edge, count, ...windowOf(settings) };
}

function namesIn(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  return expression.kind === 'call' ? expression.args.flatMap(namesIn) : [];
}

function formula(
  name: string,
  expression: Expression,
  parts: Measurement[],
  environment: Environment = {},
): Formula {
  const inputs = [...new Set(namesIn(expression))];
  return { kind: 'formula', name, parts, inputs, expression, environment };
}

/** A measure whose result is always null. */
export const untakeable = (name: string): Formula =>
  formula(name, { kind: 'number', value: NaN }, []);

const operation = (name: string, ...args: Expression[]): Expression => ({
  kind: 'call',
  name,
  args,
});
const difference = (a: Expression, b: Expression): Expression =>
  operation('+', a, operation('-', b));

function readInterval(name: string, scanner: Scanner, environment: Environment): Formula {
  const parts: Measurement[] = [];
  const readEnd = (end: string): Expression => {
    if (scanner.match(/at\b\s*=?/iy)) {
      return { kind: 'number', value: evaluateConstant(scanner.arithmetic(), environment) };
    }
    // No name that a user writes has a space in it.
    parts.push(readCrossing(`${name} ${end}`, scanner, environment));
    return { kind: 'name', name: `${name} ${end}` };
  };
  const start = readEnd('trig');
  if (!scanner.match(/targ\b/iy)) throw scanner.unexpected('"targ"');
  return formula(name, difference(readEnd('targ'), start), parts);
}

function slopeAt(name: string, signal: Signal, at: number): Formula {
  if (at <= 0) throw new Refusal('deriv needs a time after 0.');
  const parts = [1, -1].map((side): Measurement => ({
    kind: 'find',
    name: `${name} ${side > 0 ? 'after' : 'before'}`,
    signal,
    at: at * (1 + side * SLOPE_SPAN),
  }));
  const [after, before] = parts.map((part): Expression => ({ kind: 'name', name: part.name }));
  const span: Expression = { kind: 'number', value: 2 * at * SLOPE_SPAN };
  return formula(name, operation('/', difference(after, before), span), parts);
}

function readBody(name: string, scanner: Scanner, environment: Environment): Measure {
  const written = scanner.match(/[a-z_]+/iy)?.[0].toLowerCase() ?? '';
  const word = SYNONYMS.get(written) ?? written;
  const readSignal = (): Signal => toSignal(evaluate(scanner.expression(), environment));
  const statistic = STATISTICS.find((kind) => kind === word);
  if (statistic) {
    const signal = readSignal();
    const settings = readSettings(scanner, environment, ['from', 'to', 'td']);
    return { kind: statistic, name, signal, ...windowOf(settings) };
  }
  if (word === 'when') return readCrossing(name, scanner, environment);
  if (word === 'trig') return readInterval(name, scanner, environment);
  if (word === 'param') {
    scanner.take('=');
    return formula(name, scanner.expression(), [], environment);
  }
  if (word !== 'find' && word !== 'deriv') {
    const kinds = [...STATISTICS, 'find', 'when', 'trig', 'deriv', 'param'].join(', ');
    throw new Refusal(`Expected a name and then one of ${kinds}, as in "vout avg v(out)".`);
  }
  const signal = readSignal();
  if (word === 'find' && scanner.match(/when\b/iy)) {
    return { ...readCrossing(name, scanner, environment), report: signal };
  }
  const at = readSettings(scanner, environment, ['at', 'td']).get('at');
  if (typeof at !== 'number') throw scanner.unexpected('"at=" and a time');
  return word === 'find' ? { kind: 'find', name, signal, at } : slopeAt(name, signal, at);
}

/** A measurement from its name on, without the `.meas tran` of a line pasted from a deck. */
export const withoutKeywords = (text: string): string =>
  text.replace(/^\s*(?:\.meas(?:ure)?\s+(?:tran\s+)?)?/i, '');

/** Throws a Refusal. */
export function readMeasure(text: string, environment: Environment): Measure {
  const isFunction = (name: string): boolean => environment.function?.(name) !== undefined;
  const scanner = new Scanner(withoutKeywords(text), isFunction);
  const name = scanner.match(/\S+/y)?.[0].toLowerCase() ?? '';
  const measure = readBody(name, scanner, environment);
  if (scanner.rest) throw new Refusal(`${quoted(scanner.rest)} is not understood.`);
  return measure;
}

function withResolver<T>(resolve: ProbeResolver, read: (within: Environment) => T): Result<T> {
  const probe = (wanted: Probe): Value => {
    const signal = resolve(wanted);
    if (!signal.ok) throw new Refusal(signal.message);
    return signal.value;
  };
  return attempt(() => read({ probe }));
}

/** Reads what follows `.meas tran`. */
export const parseMeasure = (text: string, resolve: ProbeResolver): Result<Measure> =>
  withResolver(resolve, (environment) => readMeasure(text, environment));

/** Reads `v(out)*i(R1)` and the like. */
export const parseSignal = (text: string, resolve: ProbeResolver): Result<Signal> =>
  withResolver(resolve, (environment) => toSignal(evaluate(parseExpression(text), environment)));

/** The name, in lower case, that a measurement's text gives it. */
export const measureNameOf = (text: string): string =>
  withoutKeywords(text).split(/\s/)[0].toLowerCase();

/** What the solver has to take. */
export const measurementsFor = (measures: readonly Measure[]): Measurement[] =>
  measures.flatMap((measure) => (measure.kind === 'formula' ? measure.parts : [measure]));

/** The value of each measure from the solver's results, in order; null where there is none. */
export function measureResults(
  measures: readonly Measure[],
  taken: Readonly<Record<string, number | null>>,
): Record<string, number | null> {
  const known = new Map(Object.entries(taken));
  const compute = ({ expression, environment }: Formula): number | null => {
    const value = (name: string): Value | undefined => {
      const result = known.get(name);
      if (result === null) throw new Refusal(`${name} could not be taken.`);
      return result ?? environment.value?.(name);
    };
    const within = { ...environment, value, budget: { operations: 0 } };
    const result = attempt(() => evaluateConstant(expression, within));
    return result.ok ? result.value : null;
  };
  for (const measure of measures) {
    if (measure.kind === 'formula') known.set(measure.name, compute(measure));
  }
  return Object.fromEntries(measures.map(({ name }) => [name, known.get(name) ?? null]));
}
