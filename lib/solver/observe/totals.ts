import { SUMMARY_SIZE } from './piece-layout';

// Totals are, for each signal: least, greatest, integral, and integral of the square.

export function clearTotals(totals: Float64Array): void {
  for (let at = 0; at < totals.length; at += SUMMARY_SIZE) {
    totals[at] = Infinity;
    totals[at + 1] = -Infinity;
    totals[at + 2] = totals[at + 3] = 0;
  }
}

/** Merges `more` into the totals that start at `offset`. */
export function mergeTotals(totals: Float64Array, offset: number, more: Float64Array): void {
  for (let at = 0, to = offset; at < more.length; at += SUMMARY_SIZE, to += SUMMARY_SIZE) {
    if (more[at] < totals[to]) totals[to] = more[at];
    if (more[at + 1] > totals[to + 1]) totals[to + 1] = more[at + 1];
    totals[to + 2] += more[at + 2];
    totals[to + 3] += more[at + 3];
  }
}
