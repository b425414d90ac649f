// This file adds recorded pieces to totals, where no observer needs them one by one.
import { MOST_PRODUCTS, PIECE_POINTS, PRODUCT_SIZE } from '../../observe/piece-layout';
import { PIECE_END, PIECE_HEADER_SIZE, PIECE_ORIGIN, PIECE_START } from './layout';
import { get, offset, setInteger } from './sizes';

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

/**
 * Each product in `list` is its gain, its two outputs and its sum, and those of a sum are together.
 * This rewrites the last three as byte offsets.
 */
export function setTotalled(outputColumns: i32, list: usize, listed: i32, sumColumns: i32): void {
  outputs = outputColumns;
  products = list;
  productCount = listed;
  productSums = sumColumns;
  for (let k = 0; k < listed; k++) {
    const entry = offset(list, k * PRODUCT_SIZE);
    for (let field = 1; field < PRODUCT_SIZE; field++)
      setInteger(entry, 1 + field, (<i32>get(entry, field)) << 3);
  }
  memory.fill(offset(list, PRODUCT_SIZE * MOST_PRODUCTS), 0, (PIECE_POINTS * sumColumns) << 3);
}

/** Works out the sums of products at each point of a piece, and returns their rows. */
function sumProducts(rows: usize): usize {
  const sums = offset(products, PRODUCT_SIZE * MOST_PRODUCTS);
  const row = (<usize>outputs) << 3;
  const sumRow = (<usize>productSums) << 3;
  const end = offset(products, productCount * PRODUCT_SIZE);
  for (let entry = products; entry < end;) {
    const place = load<u32>(entry, 16);
    let a: f64 = 0;
    let b: f64 = 0;
    let c: f64 = 0;
    let d: f64 = 0;
    let e: f64 = 0;
    for (; entry < end && load<u32>(entry, 16) == place; entry = offset(entry, PRODUCT_SIZE)) {
      const gain = load<f64>(entry);
      const first = rows + load<u32>(entry, 8);
      const second = rows + load<u32>(entry, 12);
      a += gain * load<f64>(first) * load<f64>(second);
      b += gain * load<f64>(first + row) * load<f64>(second + row);
      c += gain * load<f64>(first + 2 * row) * load<f64>(second + 2 * row);
      d += gain * load<f64>(first + 3 * row) * load<f64>(second + 3 * row);
      e += gain * load<f64>(first + 4 * row) * load<f64>(second + 4 * row);
    }
    const sum = sums + place;
    store<f64>(sum, a);
    store<f64>(sum + sumRow, b);
    store<f64>(sum + 2 * sumRow, c);
    store<f64>(sum + 3 * sumRow, d);
    store<f64>(sum + 4 * sumRow, e);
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
  const outer = f64x2.splat((7 * span) / 90);
  const inner = f64x2.splat((32 * span) / 90);
  const middle = f64x2.splat((12 * span) / 90);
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
