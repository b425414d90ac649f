import { BLOCK, BlockLu } from './block-lu';
import type { Equations } from './equations';
import { orderPivots, type Pattern, type PivotOrder } from './pivot-order';
import { LAST, STAGE_SLOPES, STAGES } from './radau';
import { SparseRows, type LinearTerms } from './sparse-rows';

/** Past this growth of the factors an order of pivots no longer suits the matrix. */
const MOST_GROWTH = 1e6;
/** A circuit that switches keeps coming back to a few orders of pivots, so this many are kept. */
const ORDERS_KEPT = 6;
const COSTLY_FILL = 20_000;

/** Holds the matrix of Newton's method for the stages of a step, and its factors. */
export class Jacobian {
  /** These are the tape's derivatives at each stage. */
  readonly gradients: readonly Float64Array[];
  /**
   * The order that was last used comes first. Results depend on this list in their last digits, so
   * a checkpoint holds it.
   */
  orders: readonly PivotOrder[] = [];
  /** `factor` last found the matrix singular in this row. */
  singularRow = -1;
  private readonly pattern: Pattern;
  private readonly lu: BlockLu;
  /**
   * For each entry, these hold the constant part of the derivative of its row's sum, and the
   * derivative of its row's state.
   */
  private readonly fixed: Float64Array;
  private readonly storage: Float64Array;
  /** These are the entries that change, and how each follows from the gradients. */
  private readonly changing: Int32Array;
  private readonly changes: SparseRows;
  private readonly leaks: readonly (readonly [entry: number, sign: number])[];
  /** The present factors were made from these values. */
  private readonly factored: { step: number; coupled: boolean; leak: number };
  private readonly factoredGradients: readonly Float64Array[];

  constructor(equations: Equations, blankGradients: Float64Array) {
    const size = equations.unknowns.length;
    const entries = new Map<number, number>();
    const [rows, columns, fixed, storage]: number[][] = [[], [], [], []];
    const entryAt = (row: number, column: number): number => {
      let entry = entries.get(row * size + column);
      if (entry === undefined) {
        entries.set(row * size + column, (entry = rows.push(row) - 1));
        columns.push(column);
        fixed.push(0);
        storage.push(0);
      }
      return entry;
    };
    const changes = new Map<number, LinearTerms[number][]>();
    equations.rows.forEach((terms, row) => {
      for (const [slot, factor] of terms) {
        for (const [column, slope] of equations.writer.derivativesOf(slot)) {
          const entry = entryAt(row, column);
          if (typeof slope === 'number') fixed[entry] += factor * slope;
          else if (changes.has(entry)) changes.get(entry)!.push([slope.at, factor]);
          else changes.set(entry, [[slope.at, factor]]);
        }
      }
    });
    for (const { row, terms } of equations.states) {
      for (const [slot, factor] of terms) if (slot < size) storage[entryAt(row, slot)] += factor;
    }
    this.leaks = [...equations.leakSigns].flatMap((sign, k) =>
      sign ? [[entryAt(k, k), sign]] : [],
    );
    this.pattern = { size, rows: Int32Array.from(rows), columns: Int32Array.from(columns) };
    this.fixed = Float64Array.from(fixed);
    this.storage = Float64Array.from(storage);
    this.changing = Int32Array.from(changes.keys());
    this.changes = new SparseRows([...changes.values()]);
    this.lu = new BlockLu(size);
    this.gradients = Array.from({ length: STAGES }, () => blankGradients.slice());
    this.factoredGradients = this.gradients.map((gradients) => gradients.slice());
    this.factored = { step: NaN, coupled: false, leak: 0 };
  }

  /** True if new factors cost many times what a solution with the old ones does. */
  get isCostly(): boolean {
    const fill = this.orders.length > 0 ? this.orders[0].steps.length : 0;
    return this.changing.length === 0 && fill > COSTLY_FILL;
  }

  /** Goes on with these orders, as after a checkpoint. */
  restore(orders: readonly PivotOrder[]): void {
    this.orders = orders;
    this.factored.step = NaN;
  }

  /**
   * Factors the matrix for a Radau step if `coupled`, and otherwise for a backward Euler step in
   * the last stage. `leak` is the conductance that continuation adds. Returns false if the matrix
   * is singular.
   */
  factor(step: number, coupled: boolean, leak: number): boolean {
    const { factored, orders } = this;
    const same = factored.step === step && factored.coupled === coupled && factored.leak === leak;
    if (same && this.hasSameGradients()) return true;
    factored.step = step;
    factored.coupled = coupled;
    factored.leak = leak;
    for (let s = 0; s < STAGES; s++) this.factoredGradients[s].set(this.gradients[s]);
    for (let k = 0; k < orders.length; k++) {
      if (!this.factorIn(orders[k], MOST_GROWTH)) continue;
      if (k > 0) this.orders = [orders[k], ...orders.toSpliced(k, 1)];
      return true;
    }
    const order = orderPivots(this.pattern, this.lastStageValues());
    const isOrder = 'places' in order;
    if (isOrder && this.factorIn(order, MOST_GROWTH)) {
      this.orders = [order, ...orders.slice(0, ORDERS_KEPT - 1)];
      return true;
    }
    // If the stages differ widely, no one order may suit them all. Such factors are used only once.
    const usable = isOrder && this.factorIn(order, Infinity);
    this.singularRow = isOrder ? -1 : order.singularRow;
    factored.step = NaN;
    return usable;
  }

  solve(vector: Float64Array): void {
    this.lu.solve(vector);
  }

  private hasSameGradients(): boolean {
    for (let s = 0; s < STAGES; s++) {
      const now = this.gradients[s];
      const then = this.factoredGradients[s];
      for (let k = 0; k < now.length; k++) if (now[k] !== then[k]) return false;
    }
    return true;
  }

  private lastStageValues(): Float64Array {
    const { step, coupled, leak } = this.factored;
    const rate = (coupled ? STAGE_SLOPES[BLOCK - 1] : 1) / step;
    const values = this.fixed.map((value, entry) => value - rate * this.storage[entry]);
    this.changing.forEach((entry, k) => {
      values[entry] += this.changes.sum(k, this.gradients[LAST]);
    });
    for (const [entry, sign] of this.leaks) values[entry] += sign * leak;
    return values;
  }

  private factorIn(order: PivotOrder, mostGrowth: number): boolean {
    const { lu, fixed, storage, changing, changes, gradients, leaks } = this;
    const { step, coupled, leak } = this.factored;
    const { places } = order;
    lu.clear(order);
    const { blocks } = lu;
    for (let entry = 0; entry < fixed.length; entry++) {
      const at = BLOCK * places[entry];
      const rate = storage[entry] / step;
      if (coupled && rate !== 0) {
        for (let k = 0; k < BLOCK; k++) blocks[at + k] = -rate * STAGE_SLOPES[k];
      }
      addToDiagonal(blocks, at, coupled ? fixed[entry] : fixed[entry] - rate);
    }
    for (let k = 0; k < changing.length; k++) {
      const at = BLOCK * places[changing[k]];
      for (let s = 0; s < STAGES; s++) {
        blocks[at + 4 * s] += changes.sum(k, gradients[coupled ? s : LAST]);
      }
    }
    for (let k = 0; leak > 0 && k < leaks.length; k++) {
      addToDiagonal(blocks, BLOCK * places[leaks[k][0]], leaks[k][1] * leak);
    }
    return lu.factor(mostGrowth);
  }
}

function addToDiagonal(blocks: Float64Array, at: number, value: number): void {
  blocks[at] += value;
  blocks[at + 4] += value;
  blocks[at + 8] += value;
}
