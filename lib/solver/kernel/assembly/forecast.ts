// These are the inner loops of fast mode, which repeats the linearised map of one cycle: d ← J d +
// step, where d is the deviation of the state and J the cycle's Jacobian.
import { allocated } from './arena';
import { addScaled } from './dense';
import { order } from './network';
import { product } from './packed';
import { copy, get, offset, width } from './sizes';

/** A jump that curves too much is shortened to this share. */
const SHORTENING = 0.7;

/** True if the circuit's own states keep within their `limits` of a straight line through a jump. */
function isStraight(deviations: usize, cycles: i32, limits: usize): bool {
  const last = offset(deviations, cycles * width);
  for (let cycle = 0; cycle < cycles; cycle++) {
    const share = <f64>(cycle + 1) / (cycles + 1);
    for (let k = 0; k < order; k++) {
      const bend = get(deviations, cycle * width + k) - share * get(last, k);
      if (abs(bend) > get(limits, k)) return false;
    }
  }
  return true;
}

function isWithinMargins(deviation: usize, guards: usize, rows: i32, margins: usize): bool {
  const drifts = allocated();
  product(guards, rows, deviation, drifts);
  for (let row = 0; row < rows; row++) {
    const drift = get(drifts, row);
    if (!(drift >= -get(margins, 2 * row) && drift <= get(margins, 2 * row + 1))) return false;
  }
  return true;
}

/**
 * Fills the rows of `deviations` after the first, one for each cycle. Returns how many cycles may be skipped,
 * up to `most`: no guard may drift further down or up than `margins` allows, and no state bend past its limit.
 */
export function project(
  jacobian: usize,
  step: usize,
  deviations: usize,
  guards: usize,
  rows: i32,
  margins: usize,
  limits: usize,
  most: i32,
): i32 {
  let cycles = -1;
  while (cycles < most) {
    const next = offset(deviations, (cycles + 1) * width);
    if (!isWithinMargins(next, guards, rows, margins)) break;
    product(jacobian, width, next, offset(next, width));
    addScaled(offset(next, width), step, 1, width);
    // A look at each doubling of the length saves going on where a state has curved already.
    if (popcnt(++cycles) == 1 && !isStraight(deviations, cycles, limits)) break;
  }
  while (cycles > 1 && !isStraight(deviations, cycles, limits)) cycles = <i32>(SHORTENING * cycles);
  return cycles;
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
