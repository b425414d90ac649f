// These functions work on row-major matrices whose rows have an even length, as SIMD needs.
import { allocated } from './arena';
import { get, getInteger, offset, setInteger } from './sizes';

/**
 * A sum that cancels to this share of its terms is rounding noise. It is set to zero, which keeps
 * matrices sparse.
 */
const NOISE = 1e-15;

export function addPair(target: usize, source: usize, factor: v128): void {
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
