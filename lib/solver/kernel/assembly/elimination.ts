// This file solves linear equations by Gaussian elimination with scaled pivots. A circuit's rows are
// mostly zeros, so each has a mask with a bit for every pair of entries that may not be.
import { allocated } from './arena';
import { addPair } from './dense';
import { get, getInteger, offset, set, setInteger } from './sizes';

/** A word of a mask stands for so many bytes of its row. */
const WORD_BYTES: usize = 64 << 4;

let matrix: usize = 0;
let rowBytes: usize = 0;
let masks: usize = 0;
let words = 0;

function rowAt(row: i32): usize {
  return matrix + <usize>row * rowBytes;
}

function maskAt(row: i32, word: i32): usize {
  return offset(masks, row * words + word);
}

/** Returns a word of a row's mask, without the pairs before `first`. */
function maskFrom(row: i32, word: i32, first: i32): u64 {
  const bits = load<u64>(maskAt(row, word));
  return word == first >> 6 ? bits & (u64.MAX_VALUE << first) : bits;
}

/** Writes a row's mask, and returns its largest entry before `split`. */
function survey(row: i32, split: i32): f64 {
  const entries = rowAt(row);
  const left = (<usize>split) << 3;
  let most = f64x2.splat(0);
  for (let word = 0; word < words; word++) {
    const start = <usize>word * WORD_BYTES;
    let bits: u64 = 0;
    for (let at = min(start + WORD_BYTES, rowBytes); at > start;) {
      at -= 16;
      const pair = f64x2.abs(v128.load(entries + at));
      bits = (bits << 1) | (<u64>v128.any_true(pair));
      if (at < left) most = f64x2.pmax(most, pair);
    }
    store<u64>(maskAt(row, word), bits);
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Computes target += gain × source, from the pair `first` on. */
function addRow(target: i32, source: i32, gain: f64, first: i32): void {
  const factor = f64x2.splat(gain);
  for (let word = first >> 6; word < words; word++) {
    const to = rowAt(target) + <usize>word * WORD_BYTES;
    const from = rowAt(source) + <usize>word * WORD_BYTES;
    let bits = maskFrom(source, word, first);
    store<u64>(maskAt(target, word), load<u64>(maskAt(target, word)) | bits);
    for (; bits; bits &= bits - 1) {
      const at = (<usize>ctz(bits)) << 4;
      inline.always(addPair(to + at, from + at, factor));
    }
  }
}

function scaleRow(row: i32, gain: f64, first: i32): void {
  const factor = f64x2.splat(gain);
  for (let word = first >> 6; word < words; word++) {
    for (let bits = maskFrom(row, word, first); bits; bits &= bits - 1) {
      const pair = rowAt(row) + <usize>word * WORD_BYTES + ((<usize>ctz(bits)) << 4);
      v128.store(pair, f64x2.mul(factor, v128.load(pair)));
    }
  }
}

function swapRows(a: i32, b: i32): void {
  for (let word = 0; word < words; word++) {
    const ofA = load<u64>(maskAt(a, word));
    const ofB = load<u64>(maskAt(b, word));
    store<u64>(maskAt(a, word), ofB);
    store<u64>(maskAt(b, word), ofA);
    for (let bits = ofA | ofB; bits; bits &= bits - 1) {
      const at = <usize>word * WORD_BYTES + ((<usize>ctz(bits)) << 4);
      const kept = v128.load(rowAt(a) + at);
      v128.store(rowAt(a) + at, v128.load(rowAt(b) + at));
      v128.store(rowAt(b) + at, kept);
    }
  }
}

/** Lists the rows from k on whose masks allow an entry in column k, and returns their number. */
function listRowsWith(k: i32, rows: i32, list: usize): i32 {
  const step = (<usize>words) << 3;
  let count = 0;
  for (let i = k, mask = maskAt(k, k >> 7); i < rows; i++, mask += step) {
    setInteger(list, count, i);
    count += (<i32>(load<u64>(mask) >> (k >> 1))) & 1;
  }
  return count;
}

function substituteBack(rows: i32, split: i32): void {
  for (let k = rows - 1; k >= 0; k--) {
    for (let word = k >> 7; word << 7 < rows; word++) {
      for (let bits = maskFrom(k, word, k >> 1); bits; bits &= bits - 1) {
        const pair = (word << 7) + 2 * <i32>ctz(bits);
        for (let j = max(pair, k + 1); j < min(pair + 2, rows); j++)
          if (get(rowAt(k), j) != 0) addRow(k, j, -get(rowAt(k), j), split >> 1);
      }
    }
    scaleRow(k, 1 / get(rowAt(k), k), split >> 1);
  }
}

/**
 * Solves [A | B] in place, leaving A⁻¹B where B was; B starts at the even column `split`. Returns
 * the column at which A proves singular, or -1.
 */
export function solve(entries: usize, rows: i32, split: i32, stride: i32): i32 {
  const weights = allocated();
  const below = offset(weights, rows);
  matrix = entries;
  rowBytes = (<usize>stride) << 3;
  masks = offset(below, rows);
  words = (stride + 127) >> 7;
  for (let i = 0; i < rows; i++) set(weights, i, 1 / survey(i, split));
  for (let k = 0; k < rows; k++) {
    const count = listRowsWith(k, rows, below);
    let pivotRow = -1;
    let best: f64 = 0;
    for (let n = 0; n < count; n++) {
      const i = getInteger(below, n);
      const size = abs(get(rowAt(i), k)) * get(weights, i);
      if (!(size > best)) continue;
      best = size;
      pivotRow = i;
    }
    if (pivotRow < 0) return k;
    if (pivotRow != k) {
      swapRows(k, pivotRow);
      set(weights, pivotRow, get(weights, k));
    }
    const pivot = get(rowAt(k), k);
    for (let n = 0; n < count; n++) {
      const i = getInteger(below, n);
      if (i > k && get(rowAt(i), k) != 0) addRow(i, k, -get(rowAt(i), k) / pivot, k >> 1);
    }
  }
  substituteBack(rows, split);
  return -1;
}
