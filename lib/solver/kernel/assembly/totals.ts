// This file adds recorded pieces to totals, where no observer needs them one by one.
import { MOST_PRODUCTS, PIECE_POINTS, PRODUCT_SIZE } from '../../observe/piece-layout';
import { PIECE_END, PIECE_HEADER_SIZE, PIECE_ORIGIN, PIECE_START } from './layout';
import { get, offset, set } from './sizes';

/** These are four rows of outputs: least, greatest, integral and integral of the square. */
let totals: usize = 0;
let outputs = 0;
/** The totals also have a column for each sum of products, after those of the outputs. */
let products: usize = 0;
let productCount = 0;
let productSums = 0;

export function attachTotals(sums: usize): void {
  totals = sums;
}

export function setTotalled(outputColumns: i32, list: usize, listed: i32, sumColumns: i32): void {
  outputs = outputColumns;
  products = list;
  productCount = listed;
  productSums = sumColumns;
}

/** Works out the sums of products at each point of a piece, and returns their rows. */
function sumProducts(rows: usize): usize {
  const sums = offset(products, PRODUCT_SIZE * MOST_PRODUCTS);
  for (let k = 0; k < PIECE_POINTS * productSums; k += 2)
    v128.store(offset(sums, k), f64x2.splat(0));
  for (let k = 0; k < productCount; k++) {
    const entry = offset(products, k * PRODUCT_SIZE);
    const gain = get(entry, 0);
    const first = offset(rows, <i32>get(entry, 1));
    const second = offset(rows, <i32>get(entry, 2));
    const sum = offset(sums, <i32>get(entry, 3));
    for (let i = 0; i < PIECE_POINTS; i++) {
      const term = gain * get(first, i * outputs) * get(second, i * outputs);
      set(sum, i * productSums, get(sum, i * productSums) + term);
    }
  }
  return sums;
}

/** Of an `exact` piece, the crests between its points count too. */
export function addToTotals(piece: usize, exact: bool): void {
  const rows = offset(piece, PIECE_HEADER_SIZE);
  const span = get(piece, PIECE_END) - get(piece, PIECE_START);
  addColumns(rows, outputs, span, totals);
  if (exact && get(piece, PIECE_ORIGIN) < 0) addCrests(rows);
  if (productSums > 0) addColumns(sumProducts(rows), productSums, span, offset(totals, outputs));
}

/** Adds the columns of a piece to the totals by Boole's rule, as `Quartic.sample` does. */
function addColumns(rows: usize, columns: i32, span: f64, into: usize): void {
  const size = (<usize>columns) << 3;
  const row = (<usize>(outputs + productSums)) << 3;
  const share = span / 90;
  const outer = f64x2.splat(7 * share);
  const inner = f64x2.splat(32 * share);
  const middle = f64x2.splat(12 * share);
  for (let at: usize = 0; at < size; at += 16) {
    const from = rows + at;
    const to = into + at;
    const a = v128.load(from);
    const b = v128.load(from + size);
    const c = v128.load(from + 2 * size);
    const d = v128.load(from + 3 * size);
    const e = v128.load(from + 4 * size);
    const least = f64x2.pmin(f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d)), e);
    const greatest = f64x2.pmax(f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d)), e);
    const integral = f64x2.add(
      f64x2.add(f64x2.mul(outer, f64x2.add(a, e)), f64x2.mul(inner, f64x2.add(b, d))),
      f64x2.mul(middle, c),
    );
    const squares = f64x2.add(
      f64x2.add(
        f64x2.mul(outer, f64x2.add(f64x2.mul(a, a), f64x2.mul(e, e))),
        f64x2.mul(inner, f64x2.add(f64x2.mul(b, b), f64x2.mul(d, d))),
      ),
      f64x2.mul(middle, f64x2.mul(c, c)),
    );
    v128.store(to, f64x2.pmin(v128.load(to), least));
    v128.store(to + row, f64x2.pmax(v128.load(to + row), greatest));
    v128.store(to + 2 * row, f64x2.add(v128.load(to + 2 * row), integral));
    v128.store(to + 3 * row, f64x2.add(v128.load(to + 3 * row), squares));
  }
}

/** Returns the vertex of the parabola through three points if that is nearest to m, or else m. */
function crestOf(a: v128, m: v128, b: v128): v128 {
  const rise = f64x2.sub(b, a);
  const bend = f64x2.sub(f64x2.add(a, b), f64x2.add(m, m));
  const lift = f64x2.div(f64x2.mul(rise, rise), f64x2.mul(f64x2.splat(8), bend));
  return f64x2.sub(m, v128.and(lift, f64x2.lt(f64x2.abs(rise), f64x2.abs(bend))));
}

function addCrests(rows: usize): void {
  const size = (<usize>outputs) << 3;
  const greatest = offset(totals, outputs + productSums);
  for (let at: usize = 0; at < size; at += 16) {
    for (let from = rows + at; from < rows + 3 * size; from += size) {
      const crest = inline.always(
        crestOf(v128.load(from), v128.load(from + size), v128.load(from + 2 * size)),
      );
      v128.store(totals + at, f64x2.pmin(v128.load(totals + at), crest));
      v128.store(greatest + at, f64x2.pmax(v128.load(greatest + at), crest));
    }
  }
}
