import { curveAt, junctionCurrent, MATH, waveSegmentAt } from '../functions';
import { bare, bareCondition, hasMemory, operandsOf, type BareSignal, type Graph } from '../graph';
import type { Condition, Signal } from '../language';
import { SolverError } from '../run';

/** Works a signal out from the values of a readout's outputs. */
export type Formula = (outputs: Float64Array, time: number) => number;

/**
 * Splits signals into outputs and formulas. An output is linear in what an engine knows (voltages,
 * currents, waves, integrals, held and sampled values), like y = C x of a state-space model, so the
 * engine can compute it. A formula works out any other signal from outputs.
 */
export class Readout {
  readonly outputs: BareSignal[] = [];
  private readonly outputIndices = new Map<BareSignal | string, number>();
  private readonly linear = new Map<BareSignal, boolean>();

  constructor(
    private readonly graph: Graph,
    private readonly levels: Uint8Array,
  ) {}

  /**
   * Returns the index of the output that is this very signal, or -1 if the signal needs a formula.
   */
  outputIndexOf(signal: Signal): number {
    const node = bare(signal);
    if (!this.isLinear(node)) return -1;
    const key = node.op === 'voltage' || node.op === 'current' ? JSON.stringify(node) : node;
    let index = this.outputIndices.get(key);
    if (index === undefined) this.outputIndices.set(key, (index = this.outputs.push(node) - 1));
    return index;
  }

  formulaOf(signal: Signal): Formula {
    const node = bare(signal);
    if (node.op === 'constant') return () => node.value;
    const output = this.outputIndexOf(node);
    if (output >= 0) return (outputs) => outputs[output];
    if (node.op === 'time') return (_, time) => time;
    if (node.op === 'wave') return (_, time) => waveSegmentAt(node.wave, time).value;
    if (hasMemory(node) && node.op !== 'held') throw outsideCircuit();
    const operands = operandsOf(node).map((operand) => this.formulaOf(operand));
    const [first, second] = operands;
    switch (node.op) {
      case 'sum':
        return (outputs, time) => {
          let total = 0;
          for (let i = 0; i < operands.length; i++) total += operands[i](outputs, time);
          return total;
        };
      case 'min':
        return fold(operands, Math.min);
      case 'max':
        return fold(operands, Math.max);
      case 'scale':
        return (outputs, time) => node.gain * first(outputs, time);
      case 'curve':
        return (outputs, time) => curveAt(node, first(outputs, time));
      case 'junction':
        return (outputs, time) => junctionCurrent(node.junction, first(outputs, time));
      case 'choose': {
        const test = this.testOf(node.when);
        return (outputs, time) => (test(outputs, time) ? first : second)(outputs, time);
      }
      case 'math': {
        if (node.fn === 'multiply' && operands.length === 2)
          return this.productOf(node, first, second);
        const apply = MATH[node.fn];
        if (operands.length > 1) return fold(operands, apply);
        return (outputs, time) => apply(first(outputs, time), 0);
      }
      default:
        return first;
    }
  }

  /**
   * Products of two outputs get a quicker formula, since every power is one and a review follows
   * hundreds.
   */
  private productOf(node: BareSignal, first: Formula, second: Formula): Formula {
    const [a, b] = operandsOf(node).map((operand) => this.outputIndexOf(operand));
    if (a >= 0 && b >= 0) return (outputs) => outputs[a] * outputs[b];
    return (outputs, time) => first(outputs, time) * second(outputs, time);
  }

  protected testOf(condition: Condition): (outputs: Float64Array, time: number) => boolean {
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
        return (outputs, time) => formula(outputs, time) > node.rise;
      }
      case 'not': {
        const test = this.testOf(node.of);
        return (outputs, time) => !test(outputs, time);
      }
      case 'all':
      case 'any': {
        const tests = node.of.map((input) => this.testOf(input));
        const decisive = node.is === 'any';
        return (outputs, time) =>
          tests.some((test) => test(outputs, time) === decisive) === decisive;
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
      case 'delayed':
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
  (outputs, time) => {
    let result = operands[0](outputs, time);
    for (let i = 1; i < operands.length; i++) result = join(result, operands[i](outputs, time));
    return result;
  };

const outsideCircuit = (): SolverError =>
  new SolverError('unsupported', 'A probed signal has memory that is no part of the circuit.');
