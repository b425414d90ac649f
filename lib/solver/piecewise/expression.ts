import { segmentSlope, type Curve } from '../functions';
import type { Junction } from '../language';

/** An unknown of the network or an entry of the state vector. Its column is set once all are known. */
export interface Variable {
  column: number;
}

export const newVariable = (column = -1): Variable => ({ column });

/** A weighted sum of variables and of devices' outputs. */
export interface Expression {
  readonly variables: readonly Variable[];
  readonly gains: readonly number[];
  readonly nonlinearities: readonly Nonlinearity[];
  readonly nonlinearGains: readonly number[];
}

/** A node that is linear in each of its segments. A topology is one setting for each device. */
export interface Nonlinearity {
  /**
   * `choice` takes operand 0 or 1 as its condition is false or true, and `min` and `max` the
   * operand of the setting. A `curve` has one operand, and a setting for each segment of each table.
   */
  readonly kind: 'choice' | 'min' | 'max' | 'curve';
  readonly index: number;
  readonly part: string;
  readonly operands: readonly Expression[];
  /** A curve has one guard, its operand. `min` and `max` have one for each operand. */
  readonly firstGuard: number;
  /** For a choice: its place in the graph's conditions. */
  readonly condition: number;
  /** Only a junction has more than one. */
  readonly tables: Curve[];
  readonly junction: Junction | undefined;
}

/** A curve's setting is its table times this, plus its segment. */
export const TABLE_STRIDE = 1 << 20;
export const tableOf = (nonlinearity: Nonlinearity, setting: number): Curve =>
  nonlinearity.tables[setting >> 20];
export const segmentOf = (setting: number): number => setting & (TABLE_STRIDE - 1);

export const isSteep = (table: Curve, segment: number): boolean =>
  Math.abs(segmentSlope(table, segment)) >= 1e-4;

export const linear = (...terms: (readonly [Variable, number])[]): Expression => ({
  variables: terms.map(([variable]) => variable),
  gains: terms.map(([, gain]) => gain),
  nonlinearities: [],
  nonlinearGains: [],
});

export const outputOf = (nonlinearity: Nonlinearity): Expression => ({
  variables: [],
  gains: [],
  nonlinearities: [nonlinearity],
  nonlinearGains: [1],
});

export function combine(terms: readonly (readonly [Expression, number])[]): Expression {
  const variables = new Map<Variable, number>();
  const nonlinearities = new Map<Nonlinearity, number>();
  for (const [term, gain] of terms) {
    term.variables.forEach((variable, k) =>
      variables.set(variable, (variables.get(variable) ?? 0) + gain * term.gains[k]),
    );
    term.nonlinearities.forEach((nonlinearity, k) =>
      nonlinearities.set(
        nonlinearity,
        (nonlinearities.get(nonlinearity) ?? 0) + gain * term.nonlinearGains[k],
      ),
    );
  }
  return {
    variables: [...variables.keys()],
    gains: [...variables.values()],
    nonlinearities: [...nonlinearities.keys()],
    nonlinearGains: [...nonlinearities.values()],
  };
}

/** An expression in one topology: columns and their gains. Reused, so that it allocates nothing. */
export class TermList {
  readonly columns: number[] = [];
  readonly gains: number[] = [];
  count = 0;
  /** The devices that any expression has passed through since `begin`. */
  readonly live: Nonlinearity[] = [];
  private readonly isLive: Uint8Array;
  private settings: Int32Array = new Int32Array();

  constructor(
    private readonly one: Variable,
    nonlinearityCount: number,
  ) {
    this.isLive = new Uint8Array(nonlinearityCount);
  }

  begin(settings: Int32Array): void {
    this.settings = settings;
    this.isLive.fill(0);
    this.live.length = 0;
  }

  of(expression: Expression): this {
    this.count = 0;
    return this.plus(expression, 1);
  }

  plus(expression: Expression, gain: number): this {
    const { variables, gains, nonlinearities, nonlinearGains } = expression;
    for (let k = 0; k < variables.length; k++) this.push(variables[k].column, gain * gains[k]);
    for (let k = 0; k < nonlinearities.length; k++)
      this.plusNonlinearity(nonlinearities[k], gain * nonlinearGains[k]);
    return this;
  }

  /** A curve's operand. On a steep segment it is worked back from the curve's `output`, if given. */
  operandOf(nonlinearity: Nonlinearity, output: Expression | undefined): this {
    const setting = this.settings[nonlinearity.index];
    const table = tableOf(nonlinearity, setting);
    const slope = segmentSlope(table, segmentOf(setting));
    if (!output || !isSteep(table, segmentOf(setting))) return this.of(nonlinearity.operands[0]);
    const anchor = table.points[Math.max(segmentOf(setting) - 1, 0)];
    this.count = 0;
    this.push(this.one.column, anchor[0] - anchor[1] / slope);
    return this.plus(output, 1 / slope);
  }

  private push(column: number, gain: number): void {
    if (gain === 0) return;
    this.columns[this.count] = column;
    this.gains[this.count++] = gain;
  }

  private plusNonlinearity(nonlinearity: Nonlinearity, gain: number): void {
    const setting = this.settings[nonlinearity.index];
    if (nonlinearity.kind !== 'choice' && !this.isLive[nonlinearity.index]) {
      this.isLive[nonlinearity.index] = 1;
      this.live.push(nonlinearity);
    }
    if (nonlinearity.kind !== 'curve') {
      this.plus(nonlinearity.operands[setting], gain);
      return;
    }
    const table = tableOf(nonlinearity, setting);
    const segment = segmentOf(setting);
    const slope = segmentSlope(table, segment);
    const anchor = table.points[Math.max(segment - 1, 0)];
    this.push(this.one.column, gain * (anchor[1] - slope * anchor[0]));
    if (slope !== 0) this.plus(nonlinearity.operands[0], gain * slope);
  }
}
