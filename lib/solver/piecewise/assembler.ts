import type { Kernel, KernelFunctions } from '../kernel';
import { SolverError } from '../run';
import { TermList, type Expression, type Nonlinearity } from './expression';
import type { Store } from './network';
import type { System } from './system';

const even = (count: number): number => (count + 1) & ~1;

/**
 * Solves the network for one topology, so that every quantity is a row that multiplies the state
 * vector. Places in the kernel's memory are counted in doubles here.
 *
 * With x the independent stores, d = P s the dependent ones and w their drives, the network gives
 * drive(x) = R s + Q w, and the masses give drive(x) = Mxx x' + Mxd d' and w = Mdx x' + Mdd d'.
 * With B = Q Mdd − Mxd, that is (Mxx − Q Mdx − B Px) x' = R s + B Pu u', where u are the inputs.
 * The same matrix and B say how x moves when d has to jump.
 */
export class Assembler {
  /**
   * These are three matrices with rows of `width`: A of s' = A s, then P, and then, for each
   * dependent store, how s moves when that store jumps.
   */
  readonly rates: number;
  readonly constraints: number;
  readonly jumps: number;
  readonly terms: TermList;
  private readonly memory: Float64Array;
  private readonly wasm: KernelFunctions;
  private readonly matrix: number;
  private readonly stride: number;
  /** This part of the matrix is the same in every topology. */
  private readonly fixed: Float64Array;
  private readonly switched: { plus: number; minus: number; expression: Expression }[] = [];
  private readonly masses: number;
  private readonly massStride: number;
  private readonly spare: number;
  private readonly slopes: number;
  private readonly places = new Map<Store, number>();
  private settings: Int32Array = new Int32Array();

  constructor(
    private readonly system: System,
    kernel: Kernel,
  ) {
    const { network, split, width, order, moving, independents, dependents } = system;
    const allocate = (count: number): number => kernel.allocate(count).byteOffset / 8;
    const extra = even(dependents.length);
    this.memory = kernel.doubles;
    this.wasm = kernel.wasm;
    this.terms = new TermList(system.one, system.nonlinearities.length);
    this.stride = split + width + extra;
    this.massStride = even(order) + width + extra;
    this.matrix = allocate(network.unknowns.length * this.stride);
    this.masses = allocate(order * this.massStride);
    this.rates = allocate(moving * width);
    this.constraints = allocate(dependents.length * width);
    this.jumps = allocate(dependents.length * width);
    this.slopes = allocate(dependents.length * width);
    this.spare = allocate(width + extra);
    independents.forEach((store, k) => this.places.set(store, k));
    dependents.forEach((store, k) => this.places.set(store, -1 - k));

    const add = (plus: number, minus: number, expression: Expression): void => {
      if (expression.nonlinearities.length > 0) this.switched.push({ plus, minus, expression });
      else this.stamp(plus, minus, expression);
    };
    for (const { from, to, amps } of network.branchCurrents) add(from, to, amps);
    for (const { row, zero } of network.branchEquations) add(row, -1, zero);
    for (const [store, place] of this.places) {
      add(store.row, -1, place >= 0 ? store.level : store.drive);
      const column = split + (place >= 0 ? place : width - 1 - place);
      this.memory[this.matrix + store.row * this.stride + column] = 1;
    }
    this.fixed = this.memory.slice(
      this.matrix,
      this.matrix + network.unknowns.length * this.stride,
    );
  }

  solve(settings: Int32Array): void {
    const { system, memory, terms } = this;
    const { network, split } = system;
    this.settings = settings;
    terms.begin(settings);
    memory.set(this.fixed, this.matrix);
    for (const { plus, minus, expression } of this.switched) this.stamp(plus, minus, expression);
    const failed = this.wasm.solve(this.matrix * 8, network.unknowns.length, split, this.stride);
    if (failed >= 0) throw this.undetermined(failed);
    this.findRates();
    if (system.dependents.length > 0) this.eliminateDrives();
  }

  /** Writes at `out` the row that gives the present sum of `terms` from the state vector. */
  project(out: number, length = this.system.width): void {
    const { memory, matrix, stride, terms } = this;
    const { split } = this.system;
    memory.fill(0, out, out + length);
    for (let k = 0; k < terms.count; k++) {
      const column = terms.columns[k];
      if (column >= split) memory[out + column - split] += terms.gains[k];
      else this.addRow(out, matrix + column * stride + split, terms.gains[k], length);
    }
  }

  /** Returns the saturating inductors, which need guards although no expression depends on them. */
  saturations(): Nonlinearity[] {
    return this.system.network.stores.flatMap(({ saturation }) => saturation ?? []);
  }

  private addRow(target: number, source: number, gain: number, length: number): void {
    if (gain !== 0) this.wasm.addScaled(target * 8, source * 8, gain, length);
  }

  private stamp(plus: number, minus: number, expression: Expression): void {
    const { memory, matrix, stride } = this;
    const { split } = this.system;
    const { columns, gains, count } = this.terms.of(expression);
    if (plus === minus) return;
    for (let k = 0; k < count; k++) {
      const gain = columns[k] < split ? gains[k] : -gains[k];
      if (plus >= 0) memory[matrix + plus * stride + columns[k]] += gain;
      if (minus >= 0) memory[matrix + minus * stride + columns[k]] -= gain;
    }
  }

  /**
   * Calls `use` for each capacitance or inductance in a store's row of the mass matrix. The places
   * of dependent stores count down from -1.
   */
  private forMasses(store: Store, use: (place: number, mass: number) => void): void {
    const { element, saturation } = store;
    const saturated = saturation && this.settings[saturation.index] !== 1;
    const henries = saturated && element.kind === 'inductor' && element.saturation?.henries;
    for (const [other, mass] of store.masses) use(this.places.get(other) ?? 0, henries || mass);
  }

  private findRates(): void {
    const { memory, terms, rates, constraints, jumps, massStride, spare, system } = this;
    const { width, order, moving, independents, dependents, integrals, inputs } = system;
    const right = even(order);
    const extra = massStride - right - width;
    dependents.forEach(({ level }, d) => {
      terms.of(level);
      this.project(constraints + d * width);
    });
    for (let i = 0; i < order; i++) {
      const row = this.masses + i * massStride;
      const b = row + right + width;
      const store = independents.at(i);
      terms.of(store ? store.drive : integrals[i - independents.length].rate);
      this.project(spare, width + extra);
      memory.fill(0, row, row + massStride);
      memory.copyWithin(row + right, spare, spare + width);
      const addMass = (place: number, mass: number): void => {
        if (place >= 0) memory[row + place] += mass;
        else memory[b - 1 - place] -= mass;
      };
      if (store) this.forMasses(store, addMass);
      else memory[row + i] = 1;
      for (let d = 0; d < dependents.length; d++) {
        const q = memory[spare + width + d];
        if (q !== 0) this.forMasses(dependents[d], (place, mass) => addMass(place, -q * mass));
      }
      for (let d = 0; d < dependents.length; d++) {
        if (memory[b + d] === 0) continue;
        const p = constraints + d * width;
        for (let j = 0; j < order; j++) memory[row + j] -= memory[b + d] * memory[p + j];
      }
    }
    if (this.wasm.solve(this.masses * 8, order, right, massStride) >= 0) {
      throw new SolverError('no-solution', 'Capacitors or inductors of the circuit cancel out.');
    }

    memory.fill(0, rates, rates + moving * width);
    memory.fill(0, jumps, jumps + dependents.length * width);
    for (const [of, by, gain] of inputs.rates) {
      memory[rates + system.slotOf(of) * width + system.slotOf(by)] = gain;
    }
    this.findSlopes();
    for (let i = 0; i < order; i++) {
      const solved = this.masses + i * massStride + right;
      memory.copyWithin(rates + i * width, solved, solved + width);
      for (let d = 0; d < dependents.length; d++) {
        const share = (memory[jumps + d * width + i] = memory[solved + width + d]);
        this.addRow(rates + i * width, this.slopes + d * width, share, width);
      }
    }
  }

  /** Works out d' = P A s, with as much of A as is known so far. */
  private findSlopes(): void {
    const { memory, slopes, constraints, rates } = this;
    const { width, moving, dependents } = this.system;
    memory.fill(0, slopes, slopes + dependents.length * width);
    for (let d = 0; d < dependents.length; d++) {
      for (let j = 0; j < moving; j++) {
        const share = memory[constraints + d * width + j];
        this.addRow(slopes + d * width, rates + j * width, share, width);
      }
    }
  }

  /** Substitutes w = Mdx x' + Mdd d' into every unknown. */
  private eliminateDrives(): void {
    const { memory, matrix, stride, spare, slopes, rates } = this;
    const { width, split, dependents, network } = this.system;
    this.findSlopes();
    dependents.forEach((store, d) => {
      memory.fill(0, spare, spare + width);
      this.forMasses(store, (place, mass) => {
        const slope = place >= 0 ? rates + place * width : slopes + (-1 - place) * width;
        this.addRow(spare, slope, mass, width);
      });
      for (let u = 0, row = matrix + split; u < network.unknowns.length; u++, row += stride) {
        this.addRow(row, spare, memory[row + width + d], width);
      }
    });
  }

  private undetermined(column: number): SolverError {
    const { network, graph } = this.system;
    const owner = network.unknowns[column];
    if (typeof owner !== 'string') {
      const message = `Nothing in the circuit decides the current through ${owner.part}.`;
      return new SolverError('no-solution', message, [owner.part]);
    }
    const around = graph.circuit.elements.filter(({ plus, minus }) =>
      [plus, minus].includes(owner),
    );
    const parts = [...new Set(around.map(({ part }) => part))];
    const message = `Nothing in the circuit decides the voltage at ${owner}, between ${parts.join(', ')}.`;
    return new SolverError('no-solution', message, parts, [owner]);
  }
}
