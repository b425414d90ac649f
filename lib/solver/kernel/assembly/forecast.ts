// These are the inner loops of fast mode, which repeats the linearised map of one cycle: d ← J d +
// step, where d is the deviation of the state and J the cycle's Jacobian.
import { allocated } from './arena';
import { addScaled } from './dense';
import { product } from './packed';
import { copy, get, offset, width } from './sizes';

/**
 * Fills the rows of `deviations` after the first, one for each cycle. It stops at `most`, or at the
 * first row in which a guard has drifted further down or up than `margins` allows. Returns the last
 * good row.
 */
export function project(
  jacobian: usize,
  step: usize,
  deviations: usize,
  guards: usize,
  rows: i32,
  margins: usize,
  most: i32,
): i32 {
  const drifts = allocated();
  for (let cycle = 0; cycle <= most; cycle++) {
    const present = offset(deviations, cycle * width);
    product(guards, rows, present, drifts);
    for (let row = 0; row < rows; row++) {
      const drift = get(drifts, row);
      if (!(drift >= -get(margins, 2 * row) && drift <= get(margins, 2 * row + 1)))
        return cycle - 1;
    }
    product(jacobian, width, present, offset(present, width));
    addScaled(offset(present, width), step, 1, width);
  }
  return most;
}

/** True if the first `count` states keep within their `limits` of a straight line through a jump. */
export function isStraight(deviations: usize, cycles: i32, limits: usize, count: i32): bool {
  const last = offset(deviations, cycles * width);
  for (let cycle = 0; cycle < cycles; cycle++) {
    const share = <f64>(cycle + 1) / (cycles + 1);
    for (let k = 0; k < count; k++) {
      const bend = get(deviations, cycle * width + k) - share * get(last, k);
      if (abs(bend) > get(limits, k)) return false;
    }
  }
  return true;
}

/**
 * Estimates the error of a whole jump from `miss`, the error of the cycle after it. The error of a
 * cycle grows from nothing: linearly if the Jacobian is stale, and otherwise as the square. A power
 * of 1.5 lies between the two.
 */
export function accumulateError(jacobian: usize, miss: usize, cycles: i32, lost: usize): void {
  const before = allocated();
  memory.fill(lost, 0, width << 3);
  for (let done = 1; done <= cycles; done++) {
    const share = <f64>done / (cycles + 1);
    copy(before, lost, width);
    addScaled(before, miss, share * sqrt(share), width);
    product(jacobian, width, before, lost);
  }
}
