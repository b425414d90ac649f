import {
  curve,
  integral,
  math,
  toSignal,
  wave,
  type MathFunction,
  type Point,
  type Signal,
  type Value,
} from '../../solver/language';
import { Refusal } from '../common/refusal';
import {
  add,
  both,
  differs,
  either,
  exceeds,
  greatest,
  least,
  less,
  magnitude,
  oneIf,
  opposite,
  over,
  plus,
  select,
  times,
} from './algebra';

type Smooth = Exclude<MathFunction, 'multiply' | 'divide' | 'power'>;

export function apply(fn: Smooth, of: Value): Value {
  return typeof of === 'number' ? Math[fn === 'ln' ? 'log' : fn](of) : math(fn, of);
}

/** |base| to a power, which is what SPICE's `**` gives. */
export function unsignedPower(base: Value, exponent: Value): Value {
  if (typeof exponent === 'number') {
    if (typeof base === 'number') return Math.abs(base) ** exponent;
    if (exponent === 0) return 1;
    if (exponent === 1) return magnitude(base);
    if (exponent === 2) return times(base, base);
    if (exponent % 2 === 0) return math('power', base, exponent);
  }
  return math('power', magnitude(base), exponent);
}

/** As in algebra where the exponent is whole. */
export function power(base: Value, exponent: Value): Value {
  if (typeof exponent !== 'number' || Math.abs(exponent % 2) !== 1) {
    return unsignedPower(base, exponent);
  }
  if (typeof base === 'number') return base ** exponent;
  return exponent === 1 ? base : math('power', base, exponent);
}

/** Straight lines through x1, y1, x2, y2…, flat outside them unless `extended`. */
export function table(of: Value, flat: readonly Value[], extended = false): Value {
  const numbers = flat.filter((value) => typeof value === 'number');
  if (numbers.length < flat.length || flat.length % 2 !== 0 || flat.length === 0) {
    throw new Refusal('A table needs pairs of constant values.');
  }
  const points = pairs(numbers);
  if (points[0][0] > points[points.length - 1][0]) points.reverse();
  if (points.some(([x], index) => index > 0 && x <= points[index - 1][0])) {
    throw new Refusal("A table's inputs must rise from each pair to the next.");
  }
  if (points.length === 1) return points[0][1];
  const slope = (index: number): number =>
    (points[index + 1][1] - points[index][1]) / (points[index + 1][0] - points[index][0]);
  const last = points.length - 2;
  if (typeof of !== 'number') {
    return curve(of, points, extended ? { slopeBelow: slope(0), slopeAbove: slope(last) } : {});
  }
  const x = extended ? of : Math.min(Math.max(of, points[0][0]), points[last + 1][0]);
  const index = Math.max(
    points.findLastIndex(([from], at) => at <= last && from <= x),
    0,
  );
  return points[index][1] + slope(index) * (x - points[index][0]);
}

export const pairs = (flat: readonly number[]): Point[] =>
  Array.from({ length: flat.length / 2 }, (_, index) => [flat[2 * index], flat[2 * index + 1]]);

/** The rate and the offset of a signal that is a straight line in time. */
function asRamp(signal: Signal, depth = 0): [rate: number, offset: number] | undefined {
  if (signal.op === 'time') return [1, 0];
  if (signal.op === 'constant') return [0, signal.value];
  const terms = signal.op === 'sum' ? signal.terms : signal.op === 'scale' ? [signal.of] : [];
  if (terms.length === 0 || terms.length > 4 || depth > 5) return undefined;
  const gain = signal.op === 'scale' ? signal.gain : 1;
  const total: [number, number] = [0, 0];
  for (const term of terms) {
    const ramp = asRamp(term, depth + 1);
    if (!ramp) return undefined;
    total[0] += gain * ramp[0];
    total[1] += gain * ramp[1];
  }
  return total;
}

/** The sine of a straight line in time is a source like any other, and needs no Newton. */
function sinusoid(fn: 'sin' | 'cos', angle: Value): Value {
  const ramp = typeof angle === 'number' ? undefined : asRamp(angle);
  if (!ramp || ramp[0] <= 0) return apply(fn, angle);
  const [hertz, phase] = [ramp[0] / (2 * Math.PI), ramp[1] + (fn === 'cos' ? Math.PI / 2 : 0)];
  return wave({ shape: 'sine', amplitude: 1, hertz, phase, delay: 0, damping: 0 });
}

const sign = (x: Value): Value => select(exceeds(x, 0), 1, select(exceeds(0, x), -1, 0));
export const signedPower = (x: Value, y: Value): Value =>
  typeof y === 'number' && Math.abs(y % 2) === 1
    ? power(x, y)
    : times(sign(x), unsignedPower(x, y));
const truncated = (x: Value): Value => times(sign(x), apply('floor', magnitude(x)));
const root = (x: Value): Value => apply('sqrt', x);
const ln = (x: Value): Value => apply('ln', x);
const remainder = (x: Value, y: Value): Value => less(x, times(y, truncated(over(x, y))));

function nearest(x: Value): Value {
  const rounded = apply('floor', plus(x, 0.5));
  const isTie = typeof x === 'number' && Math.abs(x % 1) === 0.5;
  return isTie && Number(rounded) % 2 !== 0 ? Number(rounded) - 1 : rounded;
}

function limit(x: Value, a: Value, b?: Value): Value {
  // With two arguments it is ngspice's random spread about x.
  if (b === undefined) return x;
  if (typeof a !== 'number' || typeof b !== 'number') {
    return greatest(least(x, greatest(a, b)), least(a, b));
  }
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  if (typeof x === 'number' || low === high) return greatest(least(x, high), low);
  return table(x, [low, low, high, high]);
}

function integrate(rate: Value, initial: Value = 0, reset: Value = 0): Value {
  if (typeof initial !== 'number') throw new Refusal('idt() needs a constant initial value.');
  return integral(toSignal(rate), { initial, reset: exceeds(reset, 0.5) });
}

interface BuiltIn {
  readonly least: number;
  readonly most: number;
  readonly run: (args: readonly Value[]) => Value;
}

const taking = (count: number, run: (...args: Value[]) => Value, most = count): BuiltIn => ({
  least: count,
  most,
  run: (args) => run(...args),
});
const plain = (['exp', 'ln', 'sqrt', 'tan', 'asin', 'acos', 'atan', 'floor'] as const).map(
  (fn) => [fn, taking(1, (x) => apply(fn, x))] as const,
);
const hyperbolic = (['sinh', 'cosh', 'tanh'] as const).map(
  (fn) => [fn, taking(1, (x) => apply(fn, x))] as const,
);
const lookUp = (extended: boolean): BuiltIn => ({
  least: 3,
  most: Infinity,
  run: (args) => table(args[0], args.slice(1), extended),
});

const DEFINITIONS: Record<string, BuiltIn> = {
  ...Object.fromEntries([...plain, ...hyperbolic]),
  '+': { least: 1, most: Infinity, run: add },
  '-': taking(1, (x) => times(x, -1)),
  '*': taking(2, times),
  '/': taking(2, over),
  '% mod': taking(2, remainder),
  '\\': taking(2, (x, y) => truncated(over(x, y))),
  '>': taking(2, (a, b) => oneIf(exceeds(a, b))),
  '<': taking(2, (a, b) => oneIf(exceeds(b, a))),
  '>=': taking(2, (a, b) => oneIf(opposite(exceeds(b, a)))),
  '<=': taking(2, (a, b) => oneIf(opposite(exceeds(a, b)))),
  '==': taking(2, (a, b) => oneIf(opposite(differs(a, b)))),
  '!=': taking(2, (a, b) => oneIf(differs(a, b))),
  '&&': taking(2, (a, b) => oneIf(both(differs(a, 0), differs(b, 0)))),
  '||': taking(2, (a, b) => oneIf(either(differs(a, 0), differs(b, 0)))),
  '!': taking(1, (x) => oneIf(opposite(differs(x, 0)))),
  par: taking(1, (x) => x),
  abs: taking(1, magnitude),
  min: taking(2, least, 100),
  max: taking(2, greatest, 100),
  limit: taking(2, limit, 3),
  'sgn sign': taking(1, sign),
  'u stp': taking(1, (x) => oneIf(exceeds(x, 0))),
  u2: taking(1, (x) => limit(x, 0, 1)),
  uramp: taking(1, (x) => greatest(x, 0)),
  buf: taking(1, (x) => oneIf(exceeds(x, 0.5))),
  inv: taking(1, (x) => oneIf(opposite(exceeds(x, 0.5)))),
  'table tbl': lookUp(false),
  pwl: lookUp(true),
  sin: taking(1, (x) => sinusoid('sin', x)),
  cos: taking(1, (x) => sinusoid('cos', x)),
  arctan: taking(1, (x) => apply('atan', x)),
  atan2: taking(2, (y, x) => times(2, apply('atan', over(y, plus(hypotenuse(x, y), x))))),
  asinh: taking(1, (x) => ln(plus(x, hypotenuse(x, 1)))),
  acosh: taking(1, (x) => ln(plus(x, root(less(times(x, x), 1))))),
  atanh: taking(1, (x) => times(0.5, ln(over(plus(1, x), less(1, x))))),
  hypot: taking(2, hypotenuse),
  log: taking(1, ln),
  log10: taking(1, (x) => over(ln(x), Math.LN10)),
  db: taking(1, (x) => times(ln(magnitude(x)), 20 / Math.LN10)),
  'sqr square': taking(1, (x) => times(x, x)),
  pwrs: taking(2, signedPower),
  ceil: taking(1, (x) => times(apply('floor', times(x, -1)), -1)),
  int: taking(1, truncated),
  nint: taking(1, nearest),
  round: taking(1, (x) => times(sign(x), apply('floor', plus(magnitude(x), 0.5)))),
  'idt sdt': taking(1, integrate, 3),
  'mc gauss agauss unif aunif': taking(2, (nominal) => nominal, 3),
};

function hypotenuse(x: Value, y: Value): Value {
  return root(plus(times(x, x), times(y, y)));
}

export const BUILT_INS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries(DEFINITIONS).flatMap(([names, builtIn]) =>
    names.split(' ').map((name) => [name, builtIn] as const),
  ),
);
