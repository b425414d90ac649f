import type { PivotOrder } from './pivot-order';

/** A block has this many numbers: one row and one column for each stage of a step. */
export const BLOCK = 9;

/**
 * Holds the LU factors of a sparse matrix of 3 × 3 blocks. L keeps the inverse of each pivot, and U
 * has unit pivots. The products are written out, with each block loaded into locals, since the
 * engine spends much of its time in them.
 */
export class BlockLu {
  /** This holds the matrix before `factor`, and its factors afterwards. */
  blocks = new Float64Array();
  private order!: PivotOrder;
  private readonly placeOfStep: Int32Array;
  private readonly work: Float64Array;

  constructor(private readonly size: number) {
    this.placeOfStep = new Int32Array(size);
    this.work = new Float64Array(3 * size);
  }

  /** Starts an empty matrix. Entry `e` belongs at `BLOCK * order.places[e]`. */
  clear(order: PivotOrder): void {
    const length = BLOCK * order.steps.length;
    this.order = order;
    if (this.blocks.length < length) this.blocks = new Float64Array(length);
    else this.blocks.fill(0, 0, length);
  }

  /**
   * Factors the matrix in place. It gives up, and returns false, once an entry outgrows its row's
   * pivot by `mostGrowth`.
   */
  factor(mostGrowth: number): boolean {
    const { blocks: m, placeOfStep, size } = this;
    const { starts, pivots, steps } = this.order;
    for (let row = 0; row < size; row++) {
      const pivot = pivots[row];
      const end = starts[row + 1];
      for (let p = starts[row]; p < end; p++) placeOfStep[steps[p]] = BLOCK * p;
      for (let p = starts[row]; p < pivot; p++) {
        const above = steps[p];
        this.subtractRow(BLOCK * p, pivots[above] + 1, starts[above + 1]);
      }
      if (!invert(m, BLOCK * pivot)) return false;
      if (!(scaleRow(m, BLOCK * pivot, BLOCK * end) < mostGrowth)) return false;
    }
    return true;
  }

  /** Replaces a right-hand side, three numbers to a row, by the solution. */
  solve(vector: Float64Array): void {
    const { blocks: m, work, size } = this;
    const { rows, columns, starts, pivots, steps } = this.order;
    for (let row = 0; row < size; row++) {
      const from = 3 * rows[row];
      const pivot = pivots[row];
      let a = vector[from];
      let b = vector[from + 1];
      let c = vector[from + 2];
      let at = BLOCK * starts[row];
      for (let p = starts[row]; p < pivot; p++, at += BLOCK) {
        const known = 3 * steps[p];
        const x = work[known];
        const y = work[known + 1];
        const z = work[known + 2];
        a -= m[at] * x + m[at + 1] * y + m[at + 2] * z;
        b -= m[at + 3] * x + m[at + 4] * y + m[at + 5] * z;
        c -= m[at + 6] * x + m[at + 7] * y + m[at + 8] * z;
      }
      work[3 * row] = m[at] * a + m[at + 1] * b + m[at + 2] * c;
      work[3 * row + 1] = m[at + 3] * a + m[at + 4] * b + m[at + 5] * c;
      work[3 * row + 2] = m[at + 6] * a + m[at + 7] * b + m[at + 8] * c;
    }
    for (let row = size - 1; row >= 0; row--) {
      const end = starts[row + 1];
      let a = work[3 * row];
      let b = work[3 * row + 1];
      let c = work[3 * row + 2];
      for (let p = pivots[row] + 1, at = BLOCK * p; p < end; p++, at += BLOCK) {
        const known = 3 * steps[p];
        const x = work[known];
        const y = work[known + 1];
        const z = work[known + 2];
        a -= m[at] * x + m[at + 1] * y + m[at + 2] * z;
        b -= m[at + 3] * x + m[at + 4] * y + m[at + 5] * z;
        c -= m[at + 6] * x + m[at + 7] * y + m[at + 8] * z;
      }
      const to = 3 * columns[row];
      vector[to] = work[3 * row] = a;
      vector[to + 1] = work[3 * row + 1] = b;
      vector[to + 2] = work[3 * row + 2] = c;
    }
  }

  /**
   * Subtracts from the current row the block at `at`, times the blocks from place `first` to `end`.
   */
  private subtractRow(at: number, first: number, end: number): void {
    const { blocks: m, placeOfStep } = this;
    const { steps } = this.order;
    const a = m[at];
    const b = m[at + 1];
    const c = m[at + 2];
    const d = m[at + 3];
    const e = m[at + 4];
    const f = m[at + 5];
    const g = m[at + 6];
    const h = m[at + 7];
    const i = m[at + 8];
    for (let p = first; p < end; p++) {
      const last = BLOCK * p + 3;
      for (let from = BLOCK * p, to = placeOfStep[steps[p]]; from < last; from++, to++) {
        const x = m[from];
        const y = m[from + 3];
        const z = m[from + 6];
        m[to] -= a * x + b * y + c * z;
        m[to + 3] -= d * x + e * y + f * z;
        m[to + 6] -= g * x + h * y + i * z;
      }
    }
  }
}

function invert(m: Float64Array, at: number): boolean {
  const a = m[at];
  const b = m[at + 1];
  const c = m[at + 2];
  const d = m[at + 3];
  const e = m[at + 4];
  const f = m[at + 5];
  const g = m[at + 6];
  const h = m[at + 7];
  const i = m[at + 8];
  const first = e * i - f * h;
  const second = f * g - d * i;
  const third = d * h - e * g;
  const scale = 1 / (a * first + b * second + c * third);
  m[at] = scale * first;
  m[at + 1] = scale * (c * h - b * i);
  m[at + 2] = scale * (b * f - c * e);
  m[at + 3] = scale * second;
  m[at + 4] = scale * (a * i - c * g);
  m[at + 5] = scale * (c * d - a * f);
  m[at + 6] = scale * third;
  m[at + 7] = scale * (b * g - a * h);
  m[at + 8] = scale * (a * e - b * d);
  return Math.abs(scale) < Infinity;
}

/** Multiplies the blocks after the one at `at` by it. Returns the sum of the results' sizes. */
function scaleRow(m: Float64Array, at: number, end: number): number {
  let growth = 0;
  for (let block = at + BLOCK; block < end; block += BLOCK) {
    for (let to = block; to < block + 3; to++) {
      const x = m[to];
      const y = m[to + 3];
      const z = m[to + 6];
      const u = m[at] * x + m[at + 1] * y + m[at + 2] * z;
      const v = m[at + 3] * x + m[at + 4] * y + m[at + 5] * z;
      const w = m[at + 6] * x + m[at + 7] * y + m[at + 8] * z;
      m[to] = u;
      m[to + 3] = v;
      m[to + 6] = w;
      growth += Math.abs(u) + Math.abs(v) + Math.abs(w);
    }
  }
  return growth;
}
