import { auditedElementsOf, type AuditedElements } from '../audit/audited-elements';
import type { BareSignal, Graph, SignalOf } from '../graph';
import { roundUp8 } from '../kernel';
import type { Signal } from '../language';
import { findDependents } from './dependents';
import { linear, type Expression, type Nonlinearity, type Variable } from './expression';
import type { Inputs } from './inputs';
import { Network, type Store } from './network';

export interface Comparator {
  readonly condition: number;
  readonly rise: number;
  readonly fall: number;
  readonly part: string;
}

/** One guard serves all the comparators on the same quantity. */
export interface ComparatorGroup {
  readonly expression: Expression;
  readonly comparators: Comparator[];
}

/**
 * A system is a circuit laid out for the kernel. Its columns run through the network's unknowns,
 * then from `split` through the state vector, and then through the drives of the dependent stores.
 * The state vector holds the independent stores, the integrals, the moving inputs, and then what
 * changes only at events.
 */
export class System {
  readonly network: Network;
  readonly nonlinearities: readonly Nonlinearity[];
  readonly inputs: Inputs;
  readonly one: Variable;
  readonly independents: readonly Store[];
  readonly dependents: readonly Store[];
  /** Its stores are the independent ones, then the dependent ones. */
  readonly audited: AuditedElements;
  readonly integrals: readonly { node: SignalOf<'integral'>; rate: Expression }[];
  readonly memories: ReadonlyMap<BareSignal, Variable>;
  readonly flags: ReadonlyMap<number, Variable>;
  readonly comparatorGroups: readonly ComparatorGroup[];
  /**
   * The guards before this number belong to nonlinearities. Guard `segmentGuards + k` belongs to
   * comparator group `k`.
   */
  readonly segmentGuards: number;
  readonly guardCount: number;
  readonly split: number;
  /**
   * So many states have a differential equation of the circuit's own: the independent stores and
   * the integrals.
   */
  readonly order: number;
  readonly moving: number;
  readonly width: number;
  /** These are the places of the sampled values in the state vector. */
  readonly sampledSlots: readonly number[];

  constructor(
    readonly graph: Graph,
    stop: number,
  ) {
    const network = (this.network = new Network(graph, stop));
    const { compiler } = network;
    const { inputs, memories, flags, one } = compiler;
    this.flags = flags;
    this.nonlinearities = compiler.nonlinearities;
    this.inputs = inputs;
    this.memories = memories;
    this.one = one;
    this.integrals = graph.signalsOf('integral').map((node) => {
      const rate = compiler.compile(node.rate);
      const part = graph.partOf(node);
      return { node, rate: node.reset ? compiler.choice(part, node.reset, linear(), rate) : rate };
    });
    const dependents = findDependents(network);
    this.dependents = network.stores.filter((store) => dependents.has(store));
    this.independents = network.stores.filter((store) => !dependents.has(store));
    const stores = [...this.independents, ...this.dependents].map(({ element }) => element);
    this.audited = { ...auditedElementsOf(graph.circuit), stores };
    const comparators = graph.conditions.flatMap((node, condition) => {
      if (node.is !== 'above') return [];
      const { rise, fall } = node;
      const comparator = { condition, rise, fall, part: graph.partOf(node) };
      return [{ comparator, expression: compiler.compile(node.of) }];
    });

    this.split = (network.unknowns.length + 1) & ~1;
    this.order = this.independents.length + this.integrals.length;
    this.moving = this.order + inputs.moving.length;
    const memoriesOf = (...ops: BareSignal['op'][]): Variable[] =>
      [...memories].filter(([{ op }]) => ops.includes(op)).map(([, variable]) => variable);
    const fixed = [one, ...inputs.fixed, ...flags.values(), ...memoriesOf('held', 'sampled')];
    const variables = [...memoriesOf('integral'), ...inputs.moving, ...fixed];
    variables.forEach((variable, k) => {
      variable.column = this.split + this.independents.length + k;
    });
    this.width = roundUp8(this.independents.length + variables.length);
    this.sampledSlots = graph.signalsOf('sampled').map((node) => this.slotOfMemory(node));

    const comparatorGroups = new Map<string, ComparatorGroup>();
    for (const { comparator, expression } of comparators) {
      const key = keyOf(expression);
      const group = comparatorGroups.get(key) ?? { expression, comparators: [] };
      group.comparators.push(comparator);
      comparatorGroups.set(key, group);
    }
    this.comparatorGroups = [...comparatorGroups.values()];
    this.segmentGuards = compiler.guardCount;
    this.guardCount = this.segmentGuards + this.comparatorGroups.length;
  }

  /** Returns a variable's place in the state vector. */
  slotOf(variable: Variable): number {
    return variable.column - this.split;
  }

  slotOfMemory(node: BareSignal): number {
    return this.slotOf(this.memories.get(node) ?? this.one);
  }

  /**
   * Returns the expression for an output of a readout, or for any signal that the circuit holds.
   */
  expressionOf(output: Signal): Expression {
    return this.network.compiler.compile(output);
  }
}

const keyOf = ({ variables, gains, nonlinearities, nonlinearGains }: Expression): string =>
  [
    variables.map(({ column }) => column),
    gains,
    nonlinearities.map(({ index }) => index),
    nonlinearGains,
  ].join('|');
