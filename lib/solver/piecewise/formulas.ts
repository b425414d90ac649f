import { bare, hasMemory, operandsOf, type BareSignal } from '../graph';
import { NULL_POINTER, type Pointer } from '../kernel';
import { CLOCK_TIME, OP_CHOOSE, OP_CURVE, OP_DIVIDE, OP_MAX } from '../kernel/assembly/layout';
import { OP_MIN, OP_MULTIPLY, OP_ROOT, OP_SUM } from '../kernel/assembly/layout';
import type { Signal } from '../language';
import type { Readout } from '../observe/readout';
import type { System } from './system';
import type { Workspace } from './workspace';

type Operation = readonly [op: number, parameter: number, operands: readonly Signal[]];

/** A formula while it is written. Each of its signals is worked out once, at one of `addresses`. */
interface Draft {
  readonly steps: number[];
  readonly addresses: Map<BareSignal, Pointer>;
  readsOutputs: boolean;
}

const MATH_OPS: Readonly<Record<string, number | undefined>> = {
  sqrt: OP_ROOT,
  multiply: OP_MULTIPLY,
  divide: OP_DIVIDE,
};

const addressIn = (array: Float64Array, index: number): Pointer => array.byteOffset + 8 * index;

/** Writes the formulas of sampled and held values for `kernel/assembly/formulas.ts`. */
export class FormulaWriter {
  constructor(
    private readonly system: System,
    private readonly workspace: Workspace,
    private readonly readout: Readout,
  ) {}

  /** Returns null for a signal with a function that the kernel does not have. */
  write(signal: Signal): Pointer {
    const draft: Draft = { steps: [], addresses: new Map(), readsOutputs: false };
    const result = this.addressOf(signal, draft);
    if (result === NULL_POINTER) return NULL_POINTER;
    const formula = [result, +draft.readsOutputs, draft.steps.length].concat(draft.steps);
    return this.workspace.kernel.copyOfIntegers(formula).byteOffset;
  }

  private cellsOf(values: readonly number[]): Pointer {
    return this.workspace.kernel.copyOf(values).byteOffset;
  }

  private addressOf(signal: Signal, draft: Draft): Pointer {
    const node = bare(signal);
    const address =
      draft.addresses.get(node) ?? this.leafOf(node, draft) ?? this.stepOf(node, draft);
    draft.addresses.set(node, address);
    return address;
  }

  private leafOf(node: BareSignal, draft: Draft): Pointer | undefined {
    const { clock, state, inspected } = this.workspace;
    if (node.op === 'constant') return this.cellsOf([node.value]);
    if (node.op === 'time') return addressIn(clock, CLOCK_TIME);
    if (node.op === 'sum' && node.terms.length === 0) return this.cellsOf([0]);
    if (hasMemory(node)) return addressIn(state, this.system.slotOfMemory(node));
    if (node.op !== 'voltage' && node.op !== 'current' && node.op !== 'wave') return undefined;
    draft.readsOutputs = true;
    return addressIn(inspected, this.readout.outputIndexOf(node));
  }

  private stepOf(node: BareSignal, draft: Draft): Pointer {
    const operation = this.operationOf(node);
    if (!operation) return NULL_POINTER;
    const [op, parameter, signals] = operation;
    const operands = signals.map((each) => this.addressOf(each, draft));
    if (operands.includes(NULL_POINTER)) return NULL_POINTER;
    const result = this.cellsOf([0]);
    draft.steps.push(op, result, parameter, operands.length, ...operands);
    return result;
  }

  private sumOf(signals: readonly Signal[]): Operation {
    const terms = signals.map(bare);
    const gains = terms.map((term) => (term.op === 'scale' ? term.gain : 1));
    return [
      OP_SUM,
      this.cellsOf(gains),
      terms.map((term) => (term.op === 'scale' ? term.of : term)),
    ];
  }

  private operationOf(node: BareSignal): Operation | undefined {
    const operands = operandsOf(node);
    switch (node.op) {
      case 'sum':
        return this.sumOf(node.terms);
      case 'scale':
        return this.sumOf([node]);
      case 'min':
        return [OP_MIN, 0, operands];
      case 'max':
        return [OP_MAX, 0, operands];
      case 'choose':
        return [OP_CHOOSE, this.system.graph.indexOf(node.when), operands];
      case 'curve': {
        const { points, slopeBelow, slopeAbove } = node;
        const table = [points.length, slopeBelow, slopeAbove, ...points.flat()];
        return [OP_CURVE, this.cellsOf(table), operands];
      }
      case 'math': {
        const op = MATH_OPS[node.fn];
        return op === undefined ? undefined : [op, 0, operands];
      }
      default:
        return undefined;
    }
  }
}
