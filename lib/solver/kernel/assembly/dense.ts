// These functions work on row-major matrices whose rows have an even length, as SIMD needs.
import { allocated } from './arena';
import { get, getInteger, offset, set, setInteger } from './sizes';

/**
 * A sum that cancels to this share of its terms is rounding noise. It is set to zero, which keeps
 * matrices sparse.
 */
const NOISE = 1e-15;

function addPair(target: usize, source: usize, factor: v128): void {
  const before = v128.load(target);
  const after = f64x2.add(before, f64x2.mul(factor, v128.load(source)));
  const isNoise = f64x2.lt(f64x2.abs(after), f64x2.mul(f64x2.splat(NOISE), f64x2.abs(before)));
  v128.store(target, v128.andnot(after, isNoise));
}

/** Computes target += gain × source. */
export function addScaled(target: usize, source: usize, gain: f64, count: i32): void {
  const factor = f64x2.splat(gain);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16)
    inline.always(addPair(target + at, source + at, factor));
}

/** Lists the number and then the byte offsets of a row's pairs that are not zero. */
function listPairs(row: usize, count: i32, list: usize): void {
  let length = 0;
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    setInteger(list, length + 1, <i32>at);
    length += <i32>v128.any_true(f64x2.ne(v128.load(row + at), f64x2.splat(0)));
  }
  setInteger(list, 0, length);
}

/** Does what `addScaled` does, for the pairs of `source` that are listed. */
function addListed(target: usize, source: usize, gain: f64, list: usize): void {
  const factor = f64x2.splat(gain);
  for (let k = getInteger(list, 0); k > 0; k--) {
    const at = <usize>getInteger(list, k);
    inline.always(addPair(target + at, source + at, factor));
  }
}

function scale(row: usize, gain: f64, count: i32): void {
  const factor = f64x2.splat(gain);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    v128.store(row + at, f64x2.mul(factor, v128.load(row + at)));
  }
}

/** Stores a sum, unless it is smaller than `least`. */
function putUnlessSmall(target: usize, sum: v128, least: v128): void {
  v128.store(target, v128.andnot(sum, f64x2.lt(f64x2.abs(sum), least)));
}

/**
 * Computes out = gain × a + a b, in which only the square left part of `a` multiplies. All three have
 * `rows` rows of `width`. Entries that are smaller than `least` become zero.
 */
export function multiply(
  out: usize,
  gain: f64,
  a: usize,
  b: usize,
  rows: i32,
  width: i32,
  least: f64 = 0,
): void {
  const stride = (<usize>width) << 3;
  const list = allocated();
  const own = f64x2.splat(gain);
  const limit = f64x2.splat(least);
  for (let i = 0; i < rows; i++) {
    const left = offset(a, i * width);
    let count = 0;
    for (let k = 0; k < rows; k++) {
      setInteger(list, count, k);
      count += <i32>(get(left, k) != 0);
    }
    for (let column: usize = 0; column < stride; column += 64) {
      let s0 = f64x2.mul(own, v128.load(left + column));
      let s1 = f64x2.mul(own, v128.load(left + column, 16));
      let s2 = f64x2.mul(own, v128.load(left + column, 32));
      let s3 = f64x2.mul(own, v128.load(left + column, 48));
      for (let n = 0; n < count; n++) {
        const k = getInteger(list, n);
        const right = b + column + stride * k;
        const factor = v128.load64_splat(offset(left, k));
        s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(right)));
        s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(right, 16)));
        s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(right, 32)));
        s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(right, 48)));
      }
      const target = offset(out, i * width) + column;
      inline.always(putUnlessSmall(target, s0, limit));
      inline.always(putUnlessSmall(target + 16, s1, limit));
      inline.always(putUnlessSmall(target + 32, s2, limit));
      inline.always(putUnlessSmall(target + 48, s3, limit));
    }
  }
}

function swap(a: usize, b: usize, count: i32): void {
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const kept = v128.load(a + at);
    v128.store(a + at, v128.load(b + at));
    v128.store(b + at, kept);
  }
}

function largest(row: usize, count: i32): f64 {
  let most = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    most = f64x2.pmax(most, f64x2.abs(v128.load(row + at)));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/**
 * Solves [A | B] in place, leaving A⁻¹B where B was; B starts at the even column `split`. Returns
 * the column at which A proves singular, or -1.
 */
export function solve(matrix: usize, rows: i32, split: i32, stride: i32): i32 {
  const weights = allocated();
  const below = offset(weights, rows);
  const lists = offset(below, rows);
  const listBytes = 2 * stride + 8;
  for (let i = 0; i < rows; i++) set(weights, i, 1 / largest(offset(matrix, i * stride), split));
  for (let k = 0; k < rows; k++) {
    let pivotRow = -1;
    let best: f64 = 0;
    let count = 0;
    for (let i = k, entry = offset(matrix, k * stride + k); i < rows; i++, entry += stride << 3) {
      if (load<f64>(entry) == 0) continue;
      setInteger(below, count++, i);
      const size = abs(load<f64>(entry)) * get(weights, i);
      if (size > best) {
        best = size;
        pivotRow = i;
      }
    }
    if (pivotRow < 0) return k;
    const from = k & ~1;
    const row = offset(matrix, k * stride + from);
    if (pivotRow != k) {
      swap(row, offset(matrix, pivotRow * stride + from), stride - from);
      set(weights, pivotRow, get(weights, k));
    }
    const pivot = get(matrix, k * stride + k);
    if (count > 1) listPairs(row, stride - from, lists);
    for (let n = 0; count > 1 && n < count; n++) {
      const i = getInteger(below, n);
      const entry = get(matrix, i * stride + k);
      if (i > k && entry != 0)
        addListed(offset(matrix, i * stride + from), row, -entry / pivot, lists);
    }
  }
  for (let k = rows - 1; k >= 0; k--) {
    const row = offset(matrix, k * stride + split);
    for (let j = k + 1; j < rows; j++) {
      const entry = get(matrix, k * stride + j);
      if (entry != 0)
        addListed(row, offset(matrix, j * stride + split), -entry, lists + j * listBytes);
    }
    scale(row, 1 / get(matrix, k * stride + k), stride - split);
    listPairs(row, stride - split, lists + k * listBytes);
  }
  return -1;
}

/** Returns a hash of an array of doubles, as a whole number of 53 bits. */
export function hash(array: usize, count: i32): f64 {
  let state: u64 = 0;
  for (let i = 0; i < count; i++) {
    const value = get(array, i);
    if (value == 0) continue;
    state = ((state + i) ^ reinterpret<u64>(value)) * 0x7fb5d329728ea185 + 1;
    state ^= state >> 29;
  }
  return <f64>(state >> 11);
}
