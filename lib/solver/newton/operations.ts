import { MATH, pointsUpTo, segmentSlope, type Curve } from '../functions';
import type { Junction, MathFunction } from '../language';

/** The operations of a tape share this while they run. */
export interface TapeContext {
  /** This holds the derivative of each operation by each of its operands. */
  readonly partials: Float64Array;
  levels: Uint8Array;
  /**
   * While it is true, an exponential answers with a tangent near its last one, so that Newton's
   * method converges.
   */
  limiting: boolean;
  /** An exponential sets it when its answer is far from its true value. */
  limited: boolean;
  /** While it is true, a function outside its domain gives NaN. Otherwise it gives zero. */
  strict: boolean;
  outOfDomain: boolean;
}

/**
 * A site says where an operation finds its operands, and where it leaves its value and derivatives.
 */
export interface Site {
  readonly operands: Int32Array;
  /** Its value goes to this slot. The slots after it are its memory. */
  readonly out: number;
  readonly partial: number;
}

/** An operation is an instruction of the tape that needs a function call. */
export interface Operation {
  /** It keeps this many slots from one iteration to the next. */
  readonly memory: number;
  run(slots: Float64Array, site: Site, context: TapeContext): void;
}

export const curveOperation = (curve: Curve): Operation => ({
  memory: 0,
  run(slots, { operands, out, partial }, { partials }) {
    const x = slots[operands[0]];
    const segment = pointsUpTo(curve.points, x);
    const anchor = curve.points[segment > 0 ? segment - 1 : 0];
    partials[partial] = segmentSlope(curve, segment);
    slots[out] = anchor[1] + partials[partial] * (x - anchor[0]);
  },
});

export const chooseOperation = (condition: number): Operation => ({
  memory: 0,
  run(slots, { operands, out, partial }, { partials, levels }) {
    const level = levels[condition];
    slots[out] = slots[operands[1 - level]];
    partials[partial] = level;
    partials[partial + 1] = 1 - level;
  },
});

type Called = Exclude<MathFunction, 'multiply'>;

/** Each function returns the derivative by the first operand, given both operands and the value. */
const SLOPES: Record<Called, (a: number, b: number, value: number) => number> = {
  divide: (_, b) => 1 / b,
  power: (a, b) => b * a ** (b - 1),
  exp: (_a, _b, value) => value,
  ln: (a) => 1 / a,
  sqrt: (_a, _b, value) => 0.5 / value,
  sin: Math.cos,
  cos: (a) => -Math.sin(a),
  tan: (_a, _b, value) => 1 + value * value,
  asin: (a) => 1 / Math.sqrt(1 - a * a),
  acos: (a) => -1 / Math.sqrt(1 - a * a),
  atan: (a) => 1 / (1 + a * a),
  sinh: Math.cosh,
  cosh: Math.sinh,
  tanh: (_a, _b, value) => 1 - value * value,
  floor: () => 0,
};

const secondSlope = (fn: MathFunction, a: number, b: number, value: number): number =>
  fn === 'divide' ? -value / b : value * Math.log(a);

const finiteOrZero = (value: number): number => (Math.abs(value) < Infinity ? value : 0);

/** An operand this near to zero may be on the wrong side of it through rounding alone. */
const ROUNDED_ZERO = 1e-9;

export function mathOperation(fn: Called): Operation {
  if (fn === 'exp') return exponential;
  const [apply, slope] = [MATH[fn], SLOPES[fn]];
  const zeroAtZero = fn === 'sqrt' || fn === 'power' || fn === 'divide';
  return {
    memory: 0,
    run(slots, { operands, out, partial }, context) {
      const a = slots[operands[0]];
      const b = operands.length > 1 ? slots[operands[1]] : 0;
      const value = apply(a, b);
      const defined = Math.abs(value) < Infinity || (zeroAtZero && Math.abs(a) < ROUNDED_ZERO);
      if (!defined) context.outOfDomain = true;
      slots[out] = !defined && context.strict ? NaN : finiteOrZero(value);
      context.partials[partial] = defined ? finiteOrZero(slope(a, b, value)) : 0;
      if (operands.length > 1) {
        context.partials[partial + 1] = finiteOrZero(secondSlope(fn, a, b, value));
      }
    },
  };
}

/**
 * Returns where to take the next tangent of e^x. Above `knee` it moves to where the curve has the
 * value that the last tangent predicted, so it neither overflows nor creeps down one e-fold at a
 * time.
 */
function limitExponent(last: number, wanted: number, knee: number): number {
  if (wanted > last) {
    const from = Math.max(last, knee);
    return wanted > from ? from + Math.log1p(wanted - from) : wanted;
  }
  return last > knee - 4 && wanted - last > -1 ? last + Math.log1p(wanted - last) : wanted;
}

/** A tangent taken within this many e-folds of the operand is as good as the curve. */
const NEAR = 0.01;
const EXP_KNEE = 10;
const LARGEST_EXPONENT = 200;

const exponential: Operation = {
  memory: 1,
  run(slots, { operands, out, partial }, context) {
    const wanted = slots[operands[0]];
    const free = !context.limiting || Math.abs(wanted - slots[out + 1]) < 0.5;
    const limit = free ? wanted : limitExponent(slots[out + 1], wanted, EXP_KNEE);
    const at = Math.min(limit, LARGEST_EXPONENT);
    if (Math.abs(wanted - limit) > NEAR) context.limited = true;
    context.partials[partial] = Math.exp(at);
    slots[out] = context.partials[partial] * (1 + wanted - at);
    slots[out + 1] = at;
  },
};

/** Below this conductance a junction's voltage may move freely. */
const KNEE_SIEMENS = 1e-3;
/** This is SPICE's gmin, which settles the voltage between two junctions that are off. */
const LEAKAGE_SIEMENS = 1e-12;
const MOST_INNER_ROUNDS = 60;

/**
 * Models a diode whose inner node is solved along with the circuit. It remembers its last tangent:
 * the exponent there, the voltage across the whole diode, and the exponent's slope by that voltage.
 */
export function junctionOperation(diode: Junction): Operation {
  const { saturationAmps, thermalVolts, ohms, breakdown } = diode;
  const kneeOf = (amps: number): number => Math.log((KNEE_SIEMENS * thermalVolts) / amps);
  const knee = Math.max(kneeOf(saturationAmps), 0);
  const reverseAmps = breakdown?.amps ?? 0;
  const reverseAt = breakdown ? -breakdown.volts / thermalVolts : -Infinity;
  const reverseKnee = kneeOf(reverseAmps);

  /** Returns how far the new tangent is from the voltage, in e-folds. */
  function moveTangent(slots: Float64Array, site: Site, context: TapeContext): number {
    const { operands, out, partial } = site;
    const volts = slots[operands[0]];
    const last = slots[out + 1];
    const wanted = last + (volts - slots[out + 2]) * (slots[out + 3] || 1 / thermalVolts);
    const at =
      wanted < reverseAt / 2
        ? reverseAt - limitExponent(reverseAt - last, reverseAt - wanted, reverseKnee)
        : limitExponent(last, wanted, knee);
    const forward = at > -40 ? saturationAmps * Math.exp(at) : 0;
    const reverse = reverseAt - at > -60 ? reverseAmps * Math.exp(reverseAt - at) : 0;
    const amps = forward - saturationAmps - reverse;
    const across = at * thermalVolts + ohms * amps;
    const slope = 1 / (thermalVolts + ohms * (forward + reverse));
    const distance = (volts - across) * slope;
    context.partials[partial] = (forward + reverse) * slope + LEAKAGE_SIEMENS;
    slots[out] = amps + (forward + reverse) * distance + LEAKAGE_SIEMENS * volts;
    slots[out + 1] = at;
    slots[out + 2] = across;
    slots[out + 3] = slope;
    return Math.abs(distance);
  }

  return {
    memory: 3,
    run(slots, site, context) {
      let distance = moveTangent(slots, site, context);
      for (let i = 0; !context.limiting && distance > NEAR / 10 && i < MOST_INNER_ROUNDS; i++) {
        distance = moveTangent(slots, site, context);
      }
      if (distance > NEAR) context.limited = true;
    },
  };
}
