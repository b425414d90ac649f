import type { Operation, Site, TapeContext } from './operations';

/**
 * The tape carries out these instructions with no function call. A sum keeps its factors as its
 * partials.
 */
export type Inline = 'sum' | 'multiply' | 'min' | 'max';

export interface Instruction extends Site {
  readonly operation: Operation | Inline;
}

const SUM = 0;
const MULTIPLY = 1;
const MIN = 2;
const MAX = 3;
const CALL = 4;
const CODES: Record<Inline, number> = { sum: SUM, multiply: MULTIPLY, min: MIN, max: MAX };

/** Works out every signal of a circuit, and its derivatives. */
export class Tape implements TapeContext {
  levels: Uint8Array = new Uint8Array();
  limiting = true;
  limited = false;
  strict = false;
  outOfDomain = false;
  /**
   * Each instruction has a triple here: its code, its slot, and where its operands and partials
   * end.
   */
  private readonly program: Int32Array;
  private readonly operands: Int32Array;

  constructor(
    /** These are the slots with every unknown at zero. */
    readonly blankSlots: Float64Array,
    readonly blankGradients: Float64Array,
    readonly partials: Float64Array,
    private readonly differences: Int32Array,
    private readonly gains: Float64Array,
    private readonly instructions: readonly Instruction[],
    private readonly chain: Int32Array,
  ) {
    this.operands = Int32Array.from(instructions.flatMap(({ operands }) => [...operands]));
    this.program = Int32Array.from(
      instructions.flatMap(({ operation, out, partial, operands }) => [
        typeof operation === 'string' ? CODES[operation] : CALL,
        out,
        partial + operands.length,
      ]),
    );
  }

  run(slots: Float64Array): void {
    const { differences, gains, instructions, partials, program, operands } = this;
    for (let k = 0, at = 0; k < gains.length; k++, at += 3) {
      slots[differences[at]] = gains[k] * (slots[differences[at + 1]] - slots[differences[at + 2]]);
    }
    for (let s = 0, at = 0, first = 0; s < instructions.length; s++, at += 3) {
      const code = program[at];
      const out = program[at + 1];
      const end = program[at + 2];
      if (code === SUM) {
        let total = 0;
        for (let k = first; k < end; k++) total += partials[k] * slots[operands[k]];
        slots[out] = total;
      } else if (code === CALL) {
        (instructions[s].operation as Operation).run(slots, instructions[s], this);
      } else {
        const a = slots[operands[first]];
        const b = slots[operands[first + 1]];
        if (code === MULTIPLY) {
          slots[out] = a * b;
          partials[first] = b;
          partials[first + 1] = a;
        } else {
          const takesSecond = (code === MIN ? b < a : b > a) || b !== b;
          slots[out] = takesSecond ? b : a;
          partials[first] = takesSecond ? 0 : 1;
          partials[first + 1] = takesSecond ? 1 : 0;
        }
      }
      first = end;
    }
  }

  /**
   * Runs the tape without limiting its exponentials, for values that are final and not a guess of
   * Newton's method.
   */
  runExactly(slots: Float64Array): void {
    this.limiting = false;
    this.run(slots);
    this.limiting = true;
  }

  /** Works out the derivatives at the values of the last `run`. */
  differentiate(gradients: Float64Array): void {
    const { chain, partials } = this;
    for (let k = 0, last = -1, total = 0; k < chain.length; k += 3) {
      const to = chain[k];
      const term = partials[chain[k + 1]] * gradients[chain[k + 2]];
      gradients[to] = total = to === last ? total + term : term;
      last = to;
    }
  }
}
