import type { Operation } from './operations';
import type { LinearTerms } from './sparse-rows';
import { Tape, type Inline, type Instruction } from './tape';

/**
 * A derivative by one unknown is a constant, or else the place in the gradients where it will be
 * worked out.
 */
export type Derivative = number | { readonly at: number };

/**
 * Writes a tape, which is straight-line code over a vector of slots, with sparse forward
 * derivatives. The unknowns are the first slots. Derivatives that never change are worked out once,
 * while the tape is written.
 */
export class TapeWriter {
  readonly zero: number;
  readonly one: number;
  /** It says whether the instructions that are written from now on need derivatives. */
  differentiate = true;
  private readonly initial: number[];
  private readonly differences: number[] = [];
  private readonly gains: number[] = [];
  private readonly instructions: Instruction[] = [];
  private readonly partials: number[] = [];
  private readonly derivatives: Map<number, Derivative>[] = [];
  /**
   * This holds the chain rule as triples, sorted by the first: gradients[first] += partials[second]
   * × gradients[third].
   */
  private readonly chain: number[] = [];
  private readonly gradients: number[] = [];
  private readonly constants = new Map<number, number>();

  constructor(private readonly unknowns: number) {
    this.initial = [...new Array<number>(unknowns).fill(0), 0, 1];
    this.zero = unknowns;
    this.one = unknowns + 1;
  }

  /** Adds a slot that the tape reads and never writes. */
  input(value = 0): number {
    return this.initial.push(value) - 1;
  }

  /**
   * Adds a slot for gain × (plus − minus), where both are unknowns or `zero`. Subtracting first
   * keeps small differences exact.
   */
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

  sum(terms: LinearTerms): number {
    const operands = terms.map(([slot]) => slot);
    const instruction = this.addInstruction(operands, 'sum');
    terms.forEach(([, factor], k) => (this.partials[instruction.partial + k] = factor));
    if (!this.differentiate) return instruction.out;
    if (operands.some((slot) => this.isNonlinear(slot))) this.addChain(instruction);
    else this.derivatives[instruction.out] = this.combine(terms);
    return instruction.out;
  }

  apply(operation: Operation | Inline, operands: readonly number[]): number {
    const instruction = this.addInstruction(operands, operation);
    if (this.differentiate) this.addChain(instruction);
    return instruction.out;
  }

  /** Returns the derivatives of a slot, keyed by unknown. */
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
      this.instructions,
      Int32Array.from(this.chain),
    );
  }

  private addInstruction(operands: readonly number[], operation: Operation | Inline): Instruction {
    const out = this.input();
    const memory = typeof operation === 'string' ? 0 : operation.memory;
    for (let k = 0; k < memory; k++) this.input();
    const partial = this.partials.length;
    for (let k = 0; k < operands.length; k++) this.partials.push(0);
    const instruction = { operands: Int32Array.from(operands), out, partial, operation };
    this.instructions.push(instruction);
    return instruction;
  }

  private combine(terms: LinearTerms): Map<number, number> {
    const total = new Map<number, number>();
    for (const [slot, factor] of terms) {
      for (const [unknown, slope] of this.derivativesOf(slot)) {
        if (typeof slope !== 'number') continue;
        total.set(unknown, (total.get(unknown) ?? 0) + factor * slope);
      }
    }
    return total;
  }

  private constantAt(value: number): number {
    if (!this.constants.has(value)) this.constants.set(value, this.gradients.push(value) - 1);
    return this.constants.get(value)!;
  }

  private addChain({ operands, out, partial }: Instruction): void {
    const { gradients } = this;
    const links = new Map<number, number[]>();
    operands.forEach((slot, k) => {
      for (const [unknown, slope] of this.derivativesOf(slot)) {
        const from = typeof slope === 'number' ? this.constantAt(slope) : slope.at;
        links.set(unknown, [...(links.get(unknown) ?? []), partial + k, from]);
      }
    });
    const total = new Map<number, Derivative>();
    for (const [unknown, pairs] of links) {
      const at = gradients.push(0) - 1;
      for (let k = 0; k < pairs.length; k += 2) this.chain.push(at, pairs[k], pairs[k + 1]);
      total.set(unknown, { at });
    }
    this.derivatives[out] = total;
  }
}
