// This file propagates small deviations of the state along a trajectory, for the Jacobian of a
// switching cycle.
import { allocated } from './arena';
import { addScaled } from './dense';
import { Dynamics, prepare, safeLevel, transitionMatrix } from './dynamics';
import { twinProduct } from './packed';
import { moving, movingWidth, offset, stepOf, tick, topLevel, width } from './sizes';

/** Computes x += share × E x for each vector x. */
function apply(packed: usize, share: f64, vectors: usize, count: i32): void {
  const changes = allocated();
  for (let k = 0; k < count; k += 2) {
    const vector = offset(vectors, k * width);
    const next = offset(vector, width);
    twinProduct(packed, moving, vector, next, changes, offset(changes, width));
    addScaled(vector, changes, share, movingWidth);
    if (k + 1 < count) addScaled(next, offset(changes, width), share, movingWidth);
  }
}

/** Multiplies vectors by exp(A × seconds), to about three digits. */
export function propagate(pointer: usize, seconds: f64, vectors: usize, count: i32): void {
  const dynamics = changetype<Dynamics>(pointer);
  if (dynamics.highest < 0) prepare(dynamics, false);
  let left = seconds;
  if (dynamics.settling > 0 && left > 0.99 * tick) {
    apply(transitionMatrix(dynamics, 0), 1, vectors, count);
    left -= tick;
  }
  if (left < 0.01 * tick) return;
  let level = topLevel;
  while (level > dynamics.lowest && stepOf(level) > left) level--;
  const last = max(min(level, safeLevel(dynamics, seconds) - 3), dynamics.lowest);
  for (; level >= last; level--) {
    for (; left >= stepOf(level); left -= stepOf(level)) {
      apply(transitionMatrix(dynamics, level), 1, vectors, count);
    }
  }
  apply(transitionMatrix(dynamics, last), left / stepOf(last), vectors, count);
}
