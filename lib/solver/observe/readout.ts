import { curveAt, junctionCurrent, MATH, stretchFrom } from '../functions';
import { bare, bareCondition, operandsOf, type BareSignal, type Graph } from '../graph';
import type { Condition, Signal } from '../language';
import { SolverError } from '../run';

/** Works a signal out from the values of a readout's leaves. */
export type Formula = (leaves: Float64Array, time: number) => number;

/**
 * Splits signals into leaves, which are sums of what an engine knows (voltages, currents, waves,
 * integrals, held and sampled values), and formulas over those leaves.
 */
export class Readout {
  readonly leaves: BareSignal[] = [];
  private readonly leafIndex = new Map<BareSignal | string, number>();
  private readonly linear = new Map<BareSignal, boolean>();

  constructor(
    private readonly graph: Graph,
    private readonly levels: Uint8Array,
  ) {}

  /** The leaf that is this very signal, or -1 if it takes a formula. */
  leafOf(signal: Signal): number {
    const node = bare(signal);
    if (!this.isLinear(node)) return -1;
    const key = node.op === 'voltage' || node.op === 'current' ? JSON.stringify(node) : node;
    let index = this.leafIndex.get(key);
    if (index === undefined) this.leafIndex.set(key, (index = this.leaves.push(node) - 1));
    return index;
  }

  formulaOf(signal: Signal): Formula {
    const node = bare(signal);
    if (node.op === 'constant') return () => node.value;
    const leaf = this.leafOf(node);
    if (leaf >= 0) return (leaves) => leaves[leaf];
    if (node.op === 'time') return (_, time) => time;
    if (node.op === 'wave') return (_, time) => stretchFrom(node.wave, time).value;
    if (node.op === 'integral' || node.op === 'sampled') throw outsideCircuit();
    const operands = operandsOf(node).map((operand) => this.formulaOf(operand));
    const [first, second] = operands;
    switch (node.op) {
      case 'sum':
        return (leaves, time) => {
          let total = 0;
          for (let i = 0; i < operands.length; i++) total += operands[i](leaves, time);
          return total;
        };
      case 'min':
        return fold(operands, Math.min);
      case 'max':
        return fold(operands, Math.max);
      case 'scale':
        return (leaves, time) => node.gain * first(leaves, time);
      case 'curve':
        return (leaves, time) => curveAt(node, first(leaves, time));
      case 'junction':
        return (leaves, time) => junctionCurrent(node.junction, first(leaves, time));
      case 'choose': {
        const test = this.testOf(node.when);
        return (leaves, time) => (test(leaves, time) ? first : second)(leaves, time);
      }
      case 'math': {
        if (node.fn === 'multiply' && operands.length === 2)
          return this.productOf(node, first, second);
        const apply = MATH[node.fn];
        if (operands.length > 1) return fold(operands, apply);
        return (leaves, time) => apply(first(leaves, time), 0);
      }
      default:
        return first;
    }
  }

  /** Every power is such a product, mostly of two leaves, and a review follows hundreds. */
  private productOf(node: BareSignal, first: Formula, second: Formula): Formula {
    const [a, b] = operandsOf(node).map((operand) => this.leafOf(operand));
    if (a >= 0 && b >= 0) return (leaves) => leaves[a] * leaves[b];
    return (leaves, time) => first(leaves, time) * second(leaves, time);
  }

  private testOf(condition: Condition): (leaves: Float64Array, time: number) => boolean {
    const index = this.graph.indexOf(condition);
    const { levels } = this;
    if (index >= 0) return () => levels[index] === 1;
    const node = bareCondition(condition);
    switch (node.is) {
      case 'fixed':
        return () => node.value;
      case 'during':
        return (_, time) => time >= node.from && time < node.to;
      case 'above': {
        if (node.rise !== node.fall) throw outsideCircuit();
        const formula = this.formulaOf(node.of);
        return (leaves, time) => formula(leaves, time) > node.rise;
      }
      case 'not': {
        const test = this.testOf(node.of);
        return (leaves, time) => !test(leaves, time);
      }
      case 'all':
      case 'any': {
        const tests = node.of.map((input) => this.testOf(input));
        const decisive = node.is === 'any';
        return (leaves, time) => tests.some((test) => test(leaves, time) === decisive) === decisive;
      }
      default:
        throw outsideCircuit();
    }
  }

  private isLinear(node: BareSignal): boolean {
    switch (node.op) {
      case 'constant':
      case 'voltage':
      case 'current':
        return true;
      case 'wave':
      case 'integral':
      case 'held':
      case 'sampled':
        return this.graph.holds(node);
      case 'sum':
      case 'scale': {
        const linear =
          this.linear.get(node) ?? operandsOf(node).every((term) => this.isLinear(bare(term)));
        this.linear.set(node, linear);
        return linear;
      }
      default:
        return false;
    }
  }
}

const fold =
  (operands: readonly Formula[], join: (a: number, b: number) => number): Formula =>
  (leaves, time) => {
    let result = operands[0](leaves, time);
    for (let i = 1; i < operands.length; i++) result = join(result, operands[i](leaves, time));
    return result;
  };

const outsideCircuit = (): SolverError =>
  new SolverError('unsupported', 'A probed signal has memory that is no part of the circuit.');
