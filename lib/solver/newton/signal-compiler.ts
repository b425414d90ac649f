import { bare, operandsOf, type BareSignal, type Graph, type SignalOf } from '../graph';
import type { Condition, NodeName, Signal, Waveform } from '../language';
import { SolverError } from '../run';
import {
  chooseOperation,
  curveOperation,
  extremeOperation,
  junctionOperation,
  mathOperation,
} from './operations';
import type { TapeWriter } from './tape';

/** The slots of what the circuit's equations solve for. */
export interface CircuitSlots {
  node(name: NodeName): number;
  current(element: string): number;
  integral(node: SignalOf<'integral'>): number;
}

/** Writes signals on a tape, each node once. */
export class SignalCompiler {
  readonly slots = new Map<BareSignal, number>();
  readonly timeSlot: number;
  readonly waves: { readonly wave: Waveform; readonly slot: number }[] = [];
  /** The conditions that the tape reads, by index in the graph. */
  readonly controls = new Set<number>();

  constructor(
    private readonly graph: Graph,
    private readonly writer: TapeWriter,
    private readonly circuit: CircuitSlots,
  ) {
    this.timeSlot = writer.input();
  }

  slotOf(signal: Signal): number {
    const { slots } = this;
    const pending = [bare(signal)];
    const opened = new Set<BareSignal>();
    for (let node = pending.at(-1); node; node = pending.at(-1)) {
      const hasMemory = node.op === 'integral' || node.op === 'held' || node.op === 'sampled';
      const operands = hasMemory ? [] : operandsOf(node).map(bare);
      const missing = operands.filter((operand) => !slots.has(operand));
      if (missing.length === 0) {
        const known = operands.map((operand) => slots.get(operand)!);
        if (!slots.has(node)) slots.set(node, this.write(node, known));
        pending.pop();
      } else if (opened.has(node)) {
        const part = this.graph.partOf(node);
        throw new SolverError('no-solution', `A signal of ${part} is defined by itself.`, [part]);
      } else {
        opened.add(node);
        for (const operand of missing) pending.push(operand);
      }
    }
    return slots.get(bare(signal))!;
  }

  choose(when: Condition, yes: number, no: number): number {
    const index = this.graph.indexOf(when);
    this.controls.add(index);
    return this.writer.apply(chooseOperation(index), [yes, no]);
  }

  private write(node: BareSignal, operands: number[]): number {
    const { writer, circuit } = this;
    switch (node.op) {
      case 'constant':
        return writer.input(node.value);
      case 'time':
        return this.timeSlot;
      case 'wave': {
        const slot = writer.input();
        this.waves.push({ wave: node.wave, slot });
        return slot;
      }
      case 'voltage':
        return writer.difference(circuit.node(node.plus), circuit.node(node.minus), 1);
      case 'current':
        return circuit.current(node.element);
      case 'integral':
        return circuit.integral(node);
      case 'held':
      case 'sampled':
        return writer.input();
      case 'sum':
        return writer.sum(operands.map((slot) => [slot, 1]));
      case 'scale':
        return writer.sum([[operands[0], node.gain]]);
      case 'min':
      case 'max':
        return writer.apply(extremeOperation(node.op === 'max' ? 1 : -1), operands);
      case 'curve':
        return writer.apply(curveOperation(node), operands);
      case 'junction':
        return writer.apply(junctionOperation(node.junction), operands);
      case 'choose':
        return this.choose(node.when, operands[0], operands[1]);
      case 'math': {
        const operation = mathOperation(node.fn);
        if (operands.length === 1) return writer.apply(operation, operands);
        return operands.reduce((left, right) => writer.apply(operation, [left, right]));
      }
    }
  }
}
