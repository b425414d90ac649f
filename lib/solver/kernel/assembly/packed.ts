// A matrix that serves many products is packed in blocks of eight rows. A block holds only its
// columns that are not zero: first their count and byte offsets, padded to 16 bytes, and then eight
// doubles for each.
import { allocate, allocated } from './arena';
import { get, getInteger, moving, movingWidth, offset, roundUp8, set, width } from './sizes';

/** Both blocks of a transition matrix of up to so many rows hold the same columns. */
const JOINT_ROWS = 16;

export function headerBytes(columns: i32): usize {
  return (((<usize>columns) << 2) + 4 + 15) & ~15;
}

export function nextBlock(block: usize): usize {
  const columns = load<i32>(block);
  return block + headerBytes(columns) + ((<usize>columns) << 6);
}

/** Returns two entries of a column, from `row` down, with zeros below its `height`. */
function twoOf(column: usize, row: i32, height: i32, stride: i32): v128 {
  if (row >= height) return f64x2.splat(0);
  const upper = v128.load64_zero(offset(column, row * stride));
  return row + 1 < height ? v128.load64_lane(offset(column, (row + 1) * stride), upper, 1) : upper;
}

/** Copies `rows` dense rows of `width` into the arena. */
export function pack(dense: usize, rows: i32): usize {
  return packColumns(dense, rows, width, 0);
}

/**
 * Does the same for rows of `stride`. Unless it is null, `slots` holds the byte offset in the state
 * vector that each of their columns stands for.
 */
export function packColumns(dense: usize, rows: i32, stride: i32, slots: usize): usize {
  const start = allocated();
  let block = start;
  for (let first = 0; first < rows; first += 8) {
    const height = min(rows - first, 8);
    const source = offset(dense, first * stride);
    const isJoint = slots != 0 && rows <= JOINT_ROWS;
    let columns = 0;
    const rowBytes = (<usize>stride) << 3;
    for (let at: usize = 0; at < rowBytes; at += 32) {
      let left = f64x2.splat(0);
      let right = left;
      let entry = (isJoint ? dense : source) + at;
      for (let row = isJoint ? rows : height; row > 0; row--, entry += rowBytes) {
        left = v128.or(left, v128.load(entry));
        right = v128.or(right, v128.load(entry, 16));
      }
      for (let used = nonZeros(left) | (nonZeros(right) << 2); used; used &= used - 1)
        store<u32>(block + (++columns << 2), <u32>at + 8 * ctz(used));
    }
    store<i32>(block, columns);
    let values = block + headerBytes(columns);
    for (let k = 1; k <= columns; k++, values += 64) {
      const at = load<i32>(block + (k << 2));
      if (slots) store<i32>(block + (k << 2), load<i32>(slots + (at >> 1)));
      v128.store(values, inline.always(twoOf(source + at, 0, height, stride)));
      v128.store(values, inline.always(twoOf(source + at, 2, height, stride)), 16);
      v128.store(values, inline.always(twoOf(source + at, 4, height, stride)), 32);
      v128.store(values, inline.always(twoOf(source + at, 6, height, stride)), 48);
    }
    block = values;
  }
  allocate(<i32>(block - start));
  return start;
}

/** Returns a bit for each of two doubles that is not zero. The shift makes −0 count as zero too. */
function nonZeros(bits: v128): i32 {
  return i64x2.bitmask(i64x2.ne(i64x2.shl(bits, 1), i64x2.splat(0)));
}

/** Undoes `packColumns`. */
export function unpack(packed: usize, rows: i32, dense: usize, stride: i32, slots: usize): void {
  memory.fill(dense, 0, (roundUp8(rows) * stride) << 3);
  for (let first = 0; first < rows; first += 8) {
    const columns = load<i32>(packed);
    let values = packed + headerBytes(columns);
    for (let k = 1, column = 0; k <= columns; k++, values += 64) {
      while (getInteger(slots, column) != getInteger(packed, k)) column++;
      for (let row = 0; row < 8; row++)
        set(dense, (first + row) * stride + column, get(values, row));
    }
    packed = values;
  }
}

/** Stores a sum, plus the entries of x if that is not null. */
function put(out: usize, x: usize, at: usize, sum: v128): void {
  v128.store(out + at, x ? f64x2.add(sum, v128.load(x + at)) : sum);
}

/**
 * Multiplies `pairs` pairs of rows of a block, and of the next block if there are more than four.
 * It is meant to be inlined with a constant `pairs`. Returns the end of the first block.
 */
function multiplyBlock(block: usize, x: usize, added: usize, out: usize, pairs: i32): usize {
  const columns = load<i32>(block);
  let values = block + headerBytes(columns);
  const end = values + ((<usize>columns) << 6);
  let lower = end + headerBytes(columns);
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let s4 = s0;
  let s5 = s0;
  let s6 = s0;
  let s7 = s0;
  for (; values < end; values += 64, lower += 64, block += 4) {
    const factor = v128.load64_splat(x + load<u32>(block, 4));
    s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(values)));
    s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(values, 16)));
    if (pairs > 2) s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(values, 32)));
    if (pairs > 2) s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(values, 48)));
    if (pairs > 4) s4 = f64x2.add(s4, f64x2.mul(factor, v128.load(lower)));
    if (pairs > 4) s5 = f64x2.add(s5, f64x2.mul(factor, v128.load(lower, 16)));
    if (pairs > 6) s6 = f64x2.add(s6, f64x2.mul(factor, v128.load(lower, 32)));
    if (pairs > 6) s7 = f64x2.add(s7, f64x2.mul(factor, v128.load(lower, 48)));
  }
  inline.always(put(out, added, 0, s0));
  inline.always(put(out, added, 16, s1));
  if (pairs > 2) inline.always(put(out, added, 32, s2));
  if (pairs > 2) inline.always(put(out, added, 48, s3));
  if (pairs > 4) inline.always(put(out, added, 64, s4));
  if (pairs > 4) inline.always(put(out, added, 80, s5));
  if (pairs > 6) inline.always(put(out, added, 96, s6));
  if (pairs > 6) inline.always(put(out, added, 112, s7));
  return end;
}

/** Computes out = matrix × x, and fills it up with zeros to a multiple of eight rows. */
export function product(packed: usize, rows: i32, x: usize, out: usize): void {
  for (; rows > 0; rows -= 8, out += 64)
    packed = inline.always(multiplyBlock(packed, x, 0, out, 4));
}

/** Does the same, but only up to a multiple of four rows. */
export function shortProduct(packed: usize, rows: i32, x: usize, out: usize): void {
  for (; rows > 4; rows -= 8, out += 64)
    packed = inline.always(multiplyBlock(packed, x, 0, out, 4));
  if (rows > 0) inline.always(multiplyBlock(packed, x, 0, out, 2));
}

/** Does what `multiplyBlock` does for two vectors, with one pass over the block. */
function multiplyTwins(
  block: usize,
  x: usize,
  y: usize,
  outX: usize,
  outY: usize,
  pairs: i32,
): usize {
  const columns = load<i32>(block);
  let values = block + headerBytes(columns);
  const end = values + ((<usize>columns) << 6);
  let x0 = f64x2.splat(0);
  let x1 = x0;
  let x2 = x0;
  let x3 = x0;
  let y0 = x0;
  let y1 = x0;
  let y2 = x0;
  let y3 = x0;
  for (; values < end; values += 64, block += 4) {
    const column = load<u32>(block, 4);
    const ofX = v128.load64_splat(x + column);
    const ofY = v128.load64_splat(y + column);
    let gains = v128.load(values);
    x0 = f64x2.add(x0, f64x2.mul(ofX, gains));
    y0 = f64x2.add(y0, f64x2.mul(ofY, gains));
    gains = v128.load(values, 16);
    x1 = f64x2.add(x1, f64x2.mul(ofX, gains));
    y1 = f64x2.add(y1, f64x2.mul(ofY, gains));
    if (pairs <= 2) continue;
    gains = v128.load(values, 32);
    x2 = f64x2.add(x2, f64x2.mul(ofX, gains));
    y2 = f64x2.add(y2, f64x2.mul(ofY, gains));
    gains = v128.load(values, 48);
    x3 = f64x2.add(x3, f64x2.mul(ofX, gains));
    y3 = f64x2.add(y3, f64x2.mul(ofY, gains));
  }
  v128.store(outX, x0);
  v128.store(outX, x1, 16);
  v128.store(outY, y0);
  v128.store(outY, y1, 16);
  if (pairs <= 2) return end;
  v128.store(outX, x2, 32);
  v128.store(outX, x3, 48);
  v128.store(outY, y2, 32);
  v128.store(outY, y3, 48);
  return end;
}

/** Does what `shortProduct` does for x and y. */
export function twinProduct(
  packed: usize,
  rows: i32,
  x: usize,
  y: usize,
  outX: usize,
  outY: usize,
): void {
  for (; rows > 4; rows -= 8, outX += 64, outY += 64)
    packed = inline.always(multiplyTwins(packed, x, y, outX, outY, 4));
  if (rows > 0) inline.always(multiplyTwins(packed, x, y, outX, outY, 2));
}

/** Returns one row of matrix × x. */
export function rowProduct(packed: usize, row: i32, x: usize): f64 {
  for (; row >= 8; row -= 8) packed = nextBlock(packed);
  const columns = load<i32>(packed);
  const values = offset(packed + headerBytes(columns), row);
  let sum: f64 = 0;
  for (let k = 0; k < columns; k++)
    sum += load<f64>(x + <usize>getInteger(packed, k + 1)) * get(values, 8 * k);
  return sum;
}

/** Computes out = x + E x for a transition matrix E, up to `movingWidth`. */
export function increment(packed: usize, x: usize, out: usize): void {
  if (moving > 8 && moving <= JOINT_ROWS) {
    if (moving > 12) inline.always(multiplyBlock(packed, x, x, out, 8));
    else inline.always(multiplyBlock(packed, x, x, out, 6));
    return;
  }
  let at: usize = 0;
  for (; at + 32 < (<usize>movingWidth) << 3; at += 64)
    packed = inline.always(multiplyBlock(packed, x, x + at, out + at, 4));
  if (at < (<usize>movingWidth) << 3) inline.always(multiplyBlock(packed, x, x + at, out + at, 2));
}
