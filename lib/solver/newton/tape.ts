import type { Operation, Site, Workspace } from './operations';

/** Factors times slots. */
export type Terms = readonly (readonly [slot: number, factor: number])[];

/** The slots that hold 0 and 1, counted from the first after the unknowns. */
const [ZERO, ONE] = [0, 1];

/** Rows of sums over a vector, packed for speed. */
export class SparseRows {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly factors: Float64Array;

  constructor(rows: readonly Terms[]) {
    const terms = rows.flat();
    this.starts = new Int32Array(rows.length + 1);
    rows.forEach((row, k) => (this.starts[k + 1] = this.starts[k] + row.length));
    this.indices = Int32Array.from(terms, ([index]) => index);
    this.factors = Float64Array.from(terms, ([, factor]) => factor);
  }

  sum(row: number, vector: Float64Array): number {
    const { indices, factors, starts } = this;
    let total = 0;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      total += factors[k] * vector[indices[k]];
    }
    return total;
  }

  /** The sum of the terms' sizes, which bounds the rounding in `sum`. */
  size(row: number, vector: Float64Array): number {
    const { indices, factors, starts } = this;
    let total = 0;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      total += Math.abs(factors[k] * vector[indices[k]]);
    }
    return total;
  }
}

/** A derivative by one unknown: a number, or the place in the gradients where it will be. */
export type Derivative = number | { readonly at: number };

interface Step extends Site {
  /** Without one, the step is the sum of its operands times its partials. */
  readonly operation: Operation | undefined;
}

/**
 * Straight-line code over a vector of slots, the unknowns first, with sparse forward derivatives.
 * Derivatives that never change are worked out once, as it is written.
 */
export class TapeWriter {
  readonly zero: number;
  readonly one: number;
  /** Whether the steps written from now on need derivatives. */
  differentiate = true;
  private readonly initial: number[];
  private readonly differences: number[] = [];
  private readonly gains: number[] = [];
  private readonly steps: Step[] = [];
  private readonly partials: number[] = [];
  private readonly derivatives: Map<number, Derivative>[] = [];
  /** Triples: gradients[first] += partials[second] × gradients[third]. */
  private readonly chain: number[] = [];
  private readonly gradients: number[] = [];

  constructor(private readonly unknowns: number) {
    this.initial = [...new Array<number>(unknowns).fill(0), ZERO, ONE];
    this.zero = unknowns + ZERO;
    this.one = unknowns + ONE;
  }

  /** A slot that the tape reads and never writes. */
  input(value = 0): number {
    return this.initial.push(value) - 1;
  }

  /** gain × (plus − minus), of unknowns or `zero`. Subtracting first keeps small differences exact. */
  difference(plus: number, minus: number, gain: number): number {
    if (minus === this.zero && gain === 1) return plus;
    const out = this.input();
    this.differences.push(out, plus, minus);
    this.gains.push(gain);
    this.derivatives[out] = this.combine([
      [plus, gain],
      [minus, -gain],
    ]);
    return out;
  }

  sum(terms: Terms): number {
    const operands = terms.map(([slot]) => slot);
    const step = this.addStep(operands, undefined);
    terms.forEach(([, factor], k) => (this.partials[step.partial + k] = factor));
    if (!this.differentiate) return step.out;
    if (operands.some((slot) => this.isNonlinear(slot))) this.addChain(step);
    else this.derivatives[step.out] = this.combine(terms);
    return step.out;
  }

  apply(operation: Operation, operands: readonly number[]): number {
    const step = this.addStep(operands, operation);
    if (this.differentiate) this.addChain(step);
    return step.out;
  }

  /** By unknown. */
  derivativesOf(slot: number): ReadonlyMap<number, Derivative> {
    return slot < this.unknowns ? new Map([[slot, 1]]) : (this.derivatives[slot] ?? new Map());
  }

  isNonlinear(slot: number): boolean {
    return typeof this.derivatives[slot]?.values().next().value === 'object';
  }

  finish(): Tape {
    return new Tape(
      Float64Array.from(this.initial),
      Float64Array.from(this.gradients),
      Float64Array.from(this.partials),
      Int32Array.from(this.differences),
      Float64Array.from(this.gains),
      this.steps,
      Int32Array.from(this.chain),
    );
  }

  private addStep(operands: readonly number[], operation: Operation | undefined): Step {
    const out = this.input();
    for (let k = 0; k < (operation?.memory ?? 0); k++) this.input();
    const partial = this.partials.length;
    for (let k = 0; k < operands.length; k++) this.partials.push(0);
    const step = { operands: Int32Array.from(operands), out, partial, operation };
    this.steps.push(step);
    return step;
  }

  private combine(terms: Terms): Map<number, number> {
    const total = new Map<number, number>();
    for (const [slot, factor] of terms) {
      for (const [unknown, slope] of this.derivativesOf(slot)) {
        if (typeof slope !== 'number') continue;
        total.set(unknown, (total.get(unknown) ?? 0) + factor * slope);
      }
    }
    return total;
  }

  private addChain({ operands, out, partial }: Step): void {
    const { gradients } = this;
    const total = new Map<number, { at: number }>();
    operands.forEach((slot, k) => {
      for (const [unknown, slope] of this.derivativesOf(slot)) {
        const to = total.get(unknown) ?? { at: gradients.push(0) - 1 };
        const from = typeof slope === 'number' ? gradients.push(slope) - 1 : slope.at;
        total.set(unknown, to);
        this.chain.push(to.at, partial + k, from);
      }
    });
    this.derivatives[out] = total;
  }
}

export class Tape implements Workspace {
  levels: Uint8Array = new Uint8Array();
  limiting = true;
  limited = false;
  strict = false;
  outOfDomain = false;

  constructor(
    /** The slots with every unknown at zero. */
    readonly blankSlots: Float64Array,
    readonly blankGradients: Float64Array,
    readonly partials: Float64Array,
    private readonly differences: Int32Array,
    private readonly gains: Float64Array,
    private readonly steps: readonly Step[],
    private readonly chain: Int32Array,
  ) {}

  run(slots: Float64Array): void {
    const { differences, gains, steps, partials } = this;
    for (let k = 0, at = 0; k < gains.length; k++, at += 3) {
      slots[differences[at]] = gains[k] * (slots[differences[at + 1]] - slots[differences[at + 2]]);
    }
    for (let s = 0; s < steps.length; s++) {
      const step = steps[s];
      if (step.operation) {
        step.operation.run(slots, step, this);
        continue;
      }
      const { operands, partial } = step;
      let total = 0;
      for (let k = 0; k < operands.length; k++) total += partials[partial + k] * slots[operands[k]];
      slots[step.out] = total;
    }
  }

  /** Runs it on values that are final, not a guess of Newton's. */
  runExactly(slots: Float64Array): void {
    this.limiting = false;
    this.run(slots);
    this.limiting = true;
  }

  /** The derivatives at the last `run`. */
  differentiate(gradients: Float64Array): void {
    const { chain, partials } = this;
    for (let k = 0; k < chain.length; k += 3) gradients[chain[k]] = 0;
    for (let k = 0; k < chain.length; k += 3) {
      gradients[chain[k]] += partials[chain[k + 1]] * gradients[chain[k + 2]];
    }
  }
}
