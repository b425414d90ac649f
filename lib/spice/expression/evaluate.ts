import { time, type Signal, type Value } from '../../solver/language';
import { LIMITS } from '../common/limits';
import { quoted, Refusal } from '../common/refusal';
import { differs, exceeds, select } from './algebra';
import { BUILT_INS, power, signedPower, unsignedPower } from './functions';
import type { Expression, Probe } from './syntax';

export interface UserFunction {
  readonly parameters: readonly string[];
  readonly body: Expression;
}

/** What the names in an expression mean. */
export interface Environment {
  value?(name: string): Value | undefined;
  function?(name: string): UserFunction | undefined;
  probe?(probe: Probe): Value;
  derivative?(of: Signal): Value;
  warn?(message: string): void;
  /** The simulator to follow where they differ. The default is LTspice, which follows algebra. */
  readonly dialect?: 'ngspice' | 'ltspice';
  /** Shared by all of a deck's expressions. */
  readonly budget?: { operations: number };
}

const CONSTANTS = new Map<string, Value>([
  ['time', time],
  ['pi', Math.PI],
  ['e', Math.E],
  ['true', 1],
  ['false', 0],
  ['boltz', 1.380649e-23],
  ['echarge', 1.602176634e-19],
  ['kelvin', -273.15],
]);
const RANDOM = new Set(['mc', 'gauss', 'agauss', 'unif', 'aunif']);

interface Frame {
  readonly environment: Environment;
  readonly locals?: ReadonlyMap<string, Value>;
  readonly calls: readonly string[];
}

function checkCount(name: string, count: number, least: number, most = least): void {
  if (count >= least && count <= most) return;
  const wanted = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
  throw new Refusal(`${name}() takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${count}.`);
}

function callUser(name: string, fn: UserFunction, args: Value[], frame: Frame): Value {
  if (frame.calls.includes(name)) {
    throw new Refusal(`Function ${name} is recursive: ${[...frame.calls, name].join(' > ')}.`);
  }
  if (frame.calls.length >= LIMITS.depth) {
    throw new Refusal(`Functions are nested more than ${LIMITS.depth} levels deep.`);
  }
  checkCount(name, args.length, fn.parameters.length);
  const locals = new Map(fn.parameters.map((parameter, index) => [parameter, args[index]]));
  return walk(fn.body, { ...frame, locals, calls: [...frame.calls, name] });
}

/** ngspice and LTspice disagree on a negative base, and ngspice's `.param` with its B source. */
function raise(name: string, base: Value, exponent: Value, environment: Environment): Value {
  if (environment.dialect !== 'ngspice') {
    if (name === '^') environment.warn?.('"^" is read as a power, not as an exclusive or.');
    return name === 'pwr' ? unsignedPower(base, exponent) : power(base, exponent);
  }
  const isConstant = typeof base === 'number';
  if (name === 'pwr') return (isConstant ? unsignedPower : signedPower)(base, exponent);
  if (name === 'pow' && isConstant) return power(base, exponent);
  if (typeof exponent === 'number' && Math.abs(exponent % 2) === 1 && !(isConstant && base >= 0)) {
    environment.warn?.(
      'As in ngspice, a power drops the sign of its base. Write pwrs(x,y) to keep the sign.',
    );
  }
  return unsignedPower(base, exponent);
}

function callBuiltIn(name: string, args: Value[], environment: Environment): Value {
  if (['**', '^', 'pow', 'pwr'].includes(name)) {
    checkCount(name, args.length, 2);
    return raise(name, args[0], args[1], environment);
  }
  if (name === 'ddt' && environment.derivative) {
    checkCount(name, args.length, 1);
    return typeof args[0] === 'number' ? 0 : environment.derivative(args[0]);
  }
  const builtIn = BUILT_INS.get(name);
  if (!builtIn) throw new Refusal(`There is no function ${quoted(name)}.`);
  checkCount(name, args.length, builtIn.least, builtIn.most);
  if (RANDOM.has(name) || (name === 'limit' && args.length === 2)) {
    environment.warn?.(`${name}() takes its nominal value: nothing is drawn at random.`);
  }
  return builtIn.run(args);
}

/** Only the branch that is taken is read, so that it may guard a division by zero. */
function branch(name: string, args: readonly Expression[], frame: Frame): Value {
  checkCount(name, args.length, name === 'if' ? 2 : 3, 3);
  const test = walk(args[0], frame);
  const when = name === 'if' ? exceeds(test, 0.5) : differs(test, 0);
  const taken = (index: number): Value => (args[index] ? walk(args[index], frame) : 0);
  return when.is === 'fixed' ? taken(when.value ? 1 : 2) : select(when, taken(1), taken(2));
}

function walk(expression: Expression, frame: Frame): Value {
  const { environment } = frame;
  if (environment.budget && ++environment.budget.operations > LIMITS.operations) {
    const limit = LIMITS.operations.toLocaleString('en');
    throw new Refusal(`The deck's expressions expand past the limit of ${limit} operations.`);
  }
  switch (expression.kind) {
    case 'number':
      return finite(expression.value, 'A number is too large.');
    case 'name': {
      const { name } = expression;
      const value = frame.locals?.get(name) ?? environment.value?.(name) ?? CONSTANTS.get(name);
      if (value === undefined) throw new Refusal(`Nothing is named ${quoted(name)}.`);
      return value;
    }
    case 'probe':
      if (environment.probe) return environment.probe(expression);
      throw new Refusal(`${expression.quantity}() cannot stand where a constant is needed.`);
    case 'call': {
      const { name } = expression;
      const user = environment.function?.(name);
      if (!user && ['?', 'if', 'ternary_fcn'].includes(name)) {
        return branch(name, expression.args, frame);
      }
      const args = expression.args.map((arg) => walk(arg, frame));
      if (user) return callUser(name, user, args, frame);
      return finite(callBuiltIn(name, args, environment), `${quoted(name)} has no finite result.`);
    }
  }
}

function finite(value: Value, message: string): Value {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Refusal(message);
  return value;
}

/** A number where the expression is constant, else a signal. */
export const evaluate = (expression: Expression, environment: Environment): Value =>
  walk(expression, { environment, calls: [] });

export function evaluateConstant(expression: Expression, environment: Environment): number {
  const value = evaluate(expression, environment);
  if (typeof value === 'number') return value;
  throw new Refusal('A constant is needed here, but the value changes with time or the circuit.');
}
