import { bare, type Graph } from '../graph';
import { Islands } from '../graph/islands';
import { GROUND, type Element, type NodeName } from '../language';
import { SolverError } from '../run';
import { Compiler } from './compiler';
import { combine, linear, newVariable, type Expression, type Nonlinearity } from './expression';
import type { Variable } from './expression';
import { Leaks } from './leaks';
import { findCores, type Core, type Inductor } from './windings';

/**
 * A voltage source that is a piecewise-linear function of its own current gets this resistance in
 * series.
 */
const LEAST_OHMS = 1e-6;
/**
 * A smaller resistor gets its current as an unknown, since its conductance would swamp those of its
 * neighbours.
 */
const SMALL_OHMS = 1e-2;

/**
 * An element's current leaves one node's row of the network and enters another's. Ground is row -1.
 */
export interface BranchCurrent {
  readonly from: number;
  readonly to: number;
  readonly amps: Expression;
}

/** This is the equation of one element, which holds when its expression is zero. */
export interface BranchEquation {
  readonly row: number;
  readonly element: Element;
  readonly zero: Expression;
}

/**
 * A store is a capacitor, or a winding with a flux of its own. It obeys `drive` = Σ masses ×
 * d(`level`)/dt, where the masses are capacitances or inductances.
 */
export interface Store {
  readonly row: number;
  readonly element: Element & { kind: 'capacitor' | 'inductor' };
  /** This is a capacitor's volts, or a winding's magnetising amps. */
  readonly level: Expression;
  /** This is a capacitor's amps, or a winding's volts. */
  readonly drive: Expression;
  readonly masses: [Store, number][];
  /** Outside its middle segment, an inductor is saturated. */
  readonly saturation: Nonlinearity | undefined;
  /** The currents or voltages of these elements, with these weights, add up to `level`. */
  readonly shares: readonly (readonly [Element, number])[];
}

/** Holds the equations of a circuit for any topology, by modified nodal analysis. */
export class Network {
  readonly compiler: Compiler;
  readonly branchCurrents: BranchCurrent[] = [];
  readonly branchEquations: BranchEquation[] = [];
  readonly stores: Store[] = [];
  /** This holds the node or the element that each unknown belongs to. */
  readonly unknowns: (NodeName | Element)[] = [];
  /**
   * This holds the current of each diode that may lie between open paths. The voltages at its ends
   * are then huge multiples of the state, and their difference is too noisy to tell when it stops
   * conducting.
   */
  readonly diodeCurrents = new Map<Nonlinearity, Expression>();
  private readonly leaks: Leaks;
  private readonly nodes = new Map<NodeName, Variable>();
  private readonly currents = new Map<string, Expression>();

  constructor(
    private readonly graph: Graph,
    stop: number,
  ) {
    const { elements, couplings = [] } = graph.circuit;
    for (const { plus, minus } of elements) {
      for (const node of [plus, minus]) {
        if (node !== GROUND && !this.nodes.has(node)) this.nodes.set(node, this.unknown(node));
      }
    }
    const sensed = new Set(graph.signalsOf('current').map(({ element }) => element));
    this.leaks = new Leaks(elements, stop);
    for (const element of this.leaks.atInductors) if (isDiode(element)) sensed.add(element.id);
    const rows = new Map<Element, number>();
    for (const element of elements) {
      if (element.kind === 'resistor' && Math.abs(element.ohms) >= SMALL_OHMS) {
        this.currents.set(element.id, combine([[this.across(element), 1 / element.ohms]]));
      } else if (element.kind !== 'current' || sensed.has(element.id)) {
        const variable = this.unknown(element);
        rows.set(element, variable.column);
        this.currents.set(element.id, linear([variable, 1]));
      }
    }
    this.compiler = new Compiler(graph, this);
    this.addCurrentSources(rows);
    for (const [element, row] of rows) this.addBranch(element, row);
    const inductors = elements.filter(
      (element): element is Inductor => element.kind === 'inductor',
    );
    for (const core of findCores(inductors, couplings)) this.addCore(core, rows);
    for (const { id, plus, minus } of elements) {
      this.branchCurrents.push({
        from: this.rowOf(plus),
        to: this.rowOf(minus),
        amps: this.current(id),
      });
    }
    this.checkCurrentPaths();
    this.tieIslands();
  }

  /** A node that no element touches is at 0 V. */
  voltage(plus: NodeName, minus: NodeName): Expression {
    if (plus === minus) return linear();
    const ends = [[this.nodes.get(plus), 1] as const, [this.nodes.get(minus), -1] as const];
    return linear(...ends.flatMap(([node, sign]) => (node ? [[node, sign] as const] : [])));
  }

  current(element: string): Expression {
    const amps = this.currents.get(element);
    if (!amps) throw new SolverError('unsupported', `The circuit has no element ${element}.`);
    return amps;
  }

  across({ plus, minus }: Element): Expression {
    return this.voltage(plus, minus);
  }

  private unknown(owner: NodeName | Element): Variable {
    return newVariable(this.unknowns.push(owner) - 1);
  }

  private rowOf(node: NodeName): number {
    return this.nodes.get(node)?.column ?? -1;
  }

  private addBranchEquation(row: number, element: Element, ...terms: [Expression, number][]): void {
    this.branchEquations.push({ row, element, zero: combine(terms) });
  }

  private addCurrentSources(rows: ReadonlyMap<Element, number>): void {
    const { elements } = this.graph.circuit;
    const joined = new Islands(elements.filter(({ kind }) => kind !== 'current'));
    for (const element of elements) {
      if (element.kind !== 'current') continue;
      const value = this.compiler.compile(element.value);
      const switched = value.nonlinearities.length > 0;
      const siemens = this.leaks.siemensAcross(element, switched);
      const leak = switched || joined.isCrossedBy(element) ? siemens : 0;
      const amps = combine([
        [value, 1],
        [this.across(element), leak],
      ]);
      const row = rows.get(element);
      if (row === undefined) this.currents.set(element.id, amps);
      else this.addBranchEquation(row, element, [this.current(element.id), 1], [amps, -1]);
      if (this.leaks.atInductors.has(element) && isDiode(element)) {
        const own = combine([
          [this.current(element.id), 1],
          [this.across(element), -leak],
        ]);
        this.diodeCurrents.set(value.nonlinearities[0], own);
      }
    }
  }

  private addBranch(element: Element, row: number): void {
    const volts = this.across(element);
    const amps = this.current(element.id);
    if (element.kind === 'resistor')
      this.addBranchEquation(row, element, [volts, 1], [amps, -element.ohms]);
    if (element.kind === 'voltage') {
      const value = this.compiler.compile(element.value);
      const ohms = value.nonlinearities.some((nonlinearity) => reads(nonlinearity, row))
        ? LEAST_OHMS
        : 0;
      this.addBranchEquation(row, element, [volts, 1], [value, -1], [amps, -ohms]);
    }
    if (element.kind !== 'capacitor') return;
    if (element.farads === 0) return this.addBranchEquation(row, element, [amps, 1]);
    const store = this.addStore(row, element, volts, amps, [[element, 1]]);
    store.masses.push([store, element.farads]);
  }

  private addStore(
    row: number,
    element: Store['element'],
    level: Expression,
    drive: Expression,
    shares: Store['shares'],
  ): Store {
    const knee = element.kind === 'inductor' ? element.saturation?.amps : undefined;
    const points = [-1, 1].map((sign) => [sign * (knee ?? 0), 0] as const);
    const table = { points, slopeBelow: 0, slopeAbove: 0 };
    const saturation = knee ? this.compiler.curve(element.part, level, table) : undefined;
    const store = { row, element, level, drive, masses: [], saturation, shares };
    this.stores.push(store);
    return store;
  }

  private addCore(
    { windings, henries, followers }: Core,
    rows: ReadonlyMap<Element, number>,
  ): void {
    const stores = windings.map((winding, k) => {
      const shares = [
        [winding, 1] as const,
        ...followers.map((follower) => [follower.winding, follower.ratios[k]] as const),
      ];
      const amps = combine(shares.map(([{ id }, share]) => [this.current(id), share]));
      return this.addStore(rows.get(winding) ?? -1, winding, amps, this.across(winding), shares);
    });
    stores.forEach((store, a) =>
      stores.forEach((other, b) => store.masses.push([other, henries[a][b]])),
    );
    for (const { winding, ratios } of followers) {
      const induced = combine(windings.map((other, k) => [this.across(other), ratios[k]]));
      this.addBranchEquation(
        rows.get(winding) ?? -1,
        winding,
        [this.across(winding), 1],
        [induced, -1],
      );
    }
  }

  private checkCurrentPaths(): void {
    const { elements } = this.graph.circuit;
    const isImposed = (element: Element): boolean => {
      if (element.kind !== 'current') return false;
      const { variables, gains, nonlinearities } = this.compiler.compile(element.value);
      return (
        nonlinearities.length === 0 &&
        variables.every(({ column }) => column < 0) &&
        gains.some(Boolean)
      );
    };
    const islands = new Islands(elements.filter((element) => !isImposed(element)));
    const stranded = elements.filter((element) => islands.isCrossedBy(element));
    if (stranded.length === 0) return;
    const parts = [...new Set(stranded.map(({ part }) => part))];
    const message = `The current of ${parts.join(' and ')} has no path to flow in, so the circuit has no solution.`;
    throw new SolverError('no-solution', message, parts);
  }

  /**
   * Ties each isolated island to ground at one node. No current flows in the tie: it only says
   * where the island's voltages are measured from.
   */
  private tieIslands(): void {
    const { elements, references = [] } = this.graph.circuit;
    const islands = new Islands(elements);
    const tied = new Set([islands.of(GROUND)]);
    for (const node of [...references, ...this.nodes.keys()]) {
      if (!this.nodes.has(node) || tied.has(islands.of(node))) continue;
      tied.add(islands.of(node));
      this.branchCurrents.push({
        from: this.rowOf(node),
        to: -1,
        amps: this.voltage(node, GROUND),
      });
    }
  }
}

const reads = (nonlinearity: Nonlinearity, column: number): boolean =>
  nonlinearity.operands.some(
    ({ variables, nonlinearities }) =>
      variables.some((variable) => variable.column === column) ||
      nonlinearities.some((inner) => reads(inner, column)),
  );

const isDiode = (element: Element): boolean =>
  element.kind === 'current' && ['curve', 'junction'].includes(bare(element.value).op);
