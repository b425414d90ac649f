// This file records the observed outputs along the accepted steps, as pieces of five equally spaced
// points. `layout.ts` describes a piece.
import { PIECE_POINTS } from '../../observe/piece-layout';
import { Dynamics, REFINEMENTS, transitionMatrix } from './dynamics';
import { flush, renewSums, tracedRows } from './host';
import { CLOCK_EXACT_FROM, CLOCK_EXACT_TO, CLOCK_SUMS_END, CLOCK_TRACE_FROM } from './layout';
import { CLOCK_TRACE_TO, PIECE_END, PIECE_HEADER_SIZE, PIECE_ORIGIN, PIECE_START } from './layout';
import { STATUS_READOUT } from './layout';
import { increment, product, twinProduct } from './packed';
import { copy, get, getInteger, levelOf, offset, roundUp8, set, stepOf } from './sizes';
import { clock, FIRST_QUARTER_POINT, MOST_SPLITS, point, status, topology } from './topology';
import { addToTotals, attachTotals, setTotalled } from './totals';

/** A piece is split while its third differences pass this share of the signal. */
const ROUGHNESS = 0.03;

/** These packed rows give the outputs from the state. It is null while nothing is observed. */
export let outputRows: usize = 0;
let outputs = 0;
let exact = false;
let buffer: usize = 0;
let capacity = 0;
let pieces = 0;
let gapStart: f64 = -1;
let gapEnd: f64 = -1;
/** This is the time at which the present impulse began, or -1 outside an impulse. */
let origin: f64 = -1;
/** `outputRows` gets this value back when the impulse ends. */
let rowsAfterImpulse: usize = 0;
/**
 * This holds the largest size that each output has had. Detail far below that is not worth a split.
 */
let peaks: usize = 0;
/** While it is true, pieces are added to the totals and do not go to the host. */
let isSumming = false;
/** The last parabola ended at this time with these outputs, unless the pointer is null. */
let lastEnd: f64 = 0;
let lastOutputs: usize = 0;

export function attachTrace(pieces: usize, doubles: i32, largest: usize, sums: usize): void {
  buffer = pieces;
  capacity = doubles;
  peaks = largest;
  attachTotals(sums);
}

export function setTracedOutputs(count: i32, list: usize, listed: i32, sums: i32): void {
  outputs = roundUp8(count);
  setTotalled(outputs, list, listed, roundUp8(sums));
}

/** Decides what to record in an integration that starts at `time` and ends by `limit`. */
export function prepareTrace(time: f64, limit: f64): void {
  const wanted = limit >= get(clock, CLOCK_TRACE_FROM) && time <= get(clock, CLOCK_TRACE_TO);
  const sumsEnd = get(clock, CLOCK_SUMS_END);
  if (limit >= sumsEnd && (wanted || sumsEnd > -Infinity)) renewSums(time, limit, wanted);
  outputRows = 0;
  if (!wanted) return;
  const readout = getInteger(status, STATUS_READOUT);
  if (topology.tracedReadout != readout) {
    topology.traced = tracedRows();
    topology.tracedReadout = readout;
  }
  outputRows = topology.traced;
  exact = limit >= get(clock, CLOCK_EXACT_FROM) && time <= get(clock, CLOCK_EXACT_TO);
  isSumming = limit < get(clock, CLOCK_SUMS_END);
}

/** True if pieces must follow the bisection. Otherwise one parabola serves a whole pair of steps. */
export function isTracingFinely(): bool {
  return outputRows != 0 && (exact || origin >= 0);
}

/** True if the host gets the pieces. Its formulas may read the logic, so a piece must end where that changes. */
export function isPassingPiecesOn(): bool {
  return outputRows != 0 && !isSumming;
}

function pieceSize(): i32 {
  return PIECE_HEADER_SIZE + PIECE_POINTS * outputs;
}

export function flushPieces(): void {
  if (isSumming)
    for (let k = 0; k < pieces; k++) addToTotals(offset(buffer, k * pieceSize()), exact);
  else if (pieces > 0) flush(pieces);
  pieces = 0;
  lastOutputs = 0;
}

/**
 * Notes a sliver of time that has no piece of its own. The next piece is stretched back over it.
 */
export function recordGap(start: f64, end: f64): void {
  if (start != gapEnd) gapStart = start;
  gapEnd = end;
}

/**
 * Drops the pieces that have not been flushed, which end at `end`. The next piece covers their
 * time.
 */
export function dropPieces(start: f64, end: f64): void {
  const from = pieces > 0 && get(buffer, PIECE_ORIGIN) < 0 ? get(buffer, PIECE_START) : start;
  pieces = 0;
  lastOutputs = 0;
  if (gapEnd < from || gapStart > from) gapStart = from;
  gapEnd = end;
}

/** From here on, times count from `time`. A `hidden` impulse is not recorded. */
export function beginImpulse(time: f64, hidden: bool): void {
  origin = time;
  rowsAfterImpulse = outputRows;
  if (hidden) outputRows = 0;
}

export function endImpulse(time: f64): void {
  if (!outputRows) recordGap(origin, time);
  else if (origin == gapEnd) {
    // A gap before the impulse is left to the piece after it.
    gapStart += time - origin;
    gapEnd = time;
  }
  origin = -1;
  outputRows = rowsAfterImpulse;
}

/** Returns the first row of the next piece. */
function openPiece(start: f64, end: f64): usize {
  const size = pieceSize();
  if ((pieces + 1) * size > capacity) flushPieces();
  const piece = offset(buffer, pieces * size);
  set(piece, PIECE_START, start == gapEnd && origin < 0 ? gapStart : start);
  set(piece, PIECE_END, end);
  set(piece, PIECE_ORIGIN, origin);
  return offset(piece, PIECE_HEADER_SIZE);
}

/** Evaluates at x the parabola through a, m and b, which lie at 0, 1 and 2. */
export function interpolate(out: usize, a: usize, m: usize, b: usize, x: f64, count: i32): void {
  const middle = f64x2.splat(x * (2 - x));
  const end = f64x2.splat(0.5 * x * (x - 1));
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16) {
    const first = v128.load(a + at);
    const toMiddle = f64x2.mul(middle, f64x2.sub(v128.load(m + at), first));
    const toEnd = f64x2.mul(end, f64x2.sub(v128.load(b + at), first));
    v128.store(out + at, f64x2.add(first, f64x2.add(toMiddle, toEnd)));
  }
}

export function recordFlat(start: f64, end: f64, state: usize): void {
  const rows = openPiece(start, end);
  product(outputRows, outputs, state, rows);
  for (let i = 1; i < PIECE_POINTS; i++) copy(offset(rows, i * outputs), rows, outputs);
  pieces++;
}

export function recordParabola(start: f64, end: f64, a: usize, m: usize, b: usize): void {
  const first = openPiece(start, end);
  const middle = offset(first, 2 * outputs);
  const last = offset(first, 4 * outputs);
  const isNext = offset(lastOutputs, outputs + PIECE_HEADER_SIZE) == first && start == lastEnd;
  if (isNext && origin < 0) copy(first, lastOutputs, outputs);
  else product(outputRows, outputs, a, first);
  twinProduct(outputRows, outputs, m, b, middle, last);
  lastEnd = end;
  lastOutputs = origin < 0 ? last : 0;
  interpolate(offset(first, outputs), first, middle, last, 0.5, outputs);
  interpolate(offset(first, 3 * outputs), first, middle, last, 1.5, outputs);
  pieces++;
}

/**
 * Redraws the last piece as an exponential, for each output that levels off in it. A step that is as
 * long as all before it spans several time constants of a decay, whose area a parabola overstates.
 */
export function levelOff(): void {
  const row = (<usize>outputs) << 3;
  const first = offset(buffer, (pieces - 1) * pieceSize() + PIECE_HEADER_SIZE);
  const one = f64x2.splat(1);
  for (let at = first; at < first + row; at += 16) {
    const start = v128.load(at);
    const middle = v128.load(at + 2 * row);
    const early = f64x2.sub(middle, start);
    const late = f64x2.sub(v128.load(at + 4 * row), middle);
    const ratio = f64x2.div(late, early);
    const decays = v128.and(f64x2.gt(ratio, f64x2.splat(-ROUGHNESS)), f64x2.lt(ratio, one));
    const root = f64x2.sqrt(f64x2.pmax(ratio, f64x2.splat(0)));
    const share = f64x2.div(one, f64x2.add(one, root));
    const quarter = f64x2.add(start, f64x2.mul(share, early));
    const threeQuarters = f64x2.add(middle, f64x2.mul(share, late));
    v128.store(at + row, v128.bitselect(quarter, v128.load(at + row), decays));
    v128.store(at + 3 * row, v128.bitselect(threeQuarters, v128.load(at + 3 * row), decays));
  }
}

function isRough(rows: usize): bool {
  let rough = false;
  for (let k = 0; k < outputs; k++) {
    const y0 = get(rows, k);
    const y1 = get(rows, k + outputs);
    const y2 = get(rows, k + 2 * outputs);
    const y3 = get(rows, k + 3 * outputs);
    const y4 = get(rows, k + 4 * outputs);
    const third = max(abs(y3 - y0 - 3 * (y2 - y1)), abs(y4 - y1 - 3 * (y3 - y2)));
    const size = max(max(abs(y0), abs(y2)), abs(y4));
    if (size > get(peaks, k)) set(peaks, k, size);
    if (third > ROUGHNESS * max(size, 0.01 * get(peaks, k)) + 1e-12) rough = true;
  }
  return rough;
}

/** Records two steps of `level`, from a through m to b. */
export function recordPair(
  dynamics: Dynamics,
  start: f64,
  level: i32,
  a: usize,
  m: usize,
  b: usize,
  splits: i32 = 0,
): void {
  const step = stepOf(level);
  // A parabola through the tail of an impulse would undershoot by more than most signals' size.
  if (origin < 0 && level <= dynamics.lowest) {
    recordParabola(start, start + 2 * step, a, m, b);
    return;
  }
  const early = point(FIRST_QUARTER_POINT + 2 * splits);
  const late = point(FIRST_QUARTER_POINT + 2 * splits + 1);
  const half = transitionMatrix(dynamics, level - 1);
  increment(half, a, early);
  increment(half, m, late);
  // No curve can be fitted to an impulse, so its samples must lie close enough by themselves.
  const isTooLong = origin >= 0 && level > max(levelOf(start) - 1, dynamics.base + REFINEMENTS + 1);
  if (splits == MOST_SPLITS || !isTooLong) {
    const rows = openPiece(start, start + 2 * step);
    product(outputRows, outputs, a, rows);
    twinProduct(outputRows, outputs, early, m, offset(rows, outputs), offset(rows, 2 * outputs));
    twinProduct(outputRows, outputs, late, b, offset(rows, 3 * outputs), offset(rows, 4 * outputs));
    if (splits == MOST_SPLITS || origin >= 0 || !isRough(rows)) {
      pieces++;
      return;
    }
  }
  recordPair(dynamics, start, level - 1, a, early, m, splits + 1);
  recordPair(dynamics, start + step, level - 1, m, late, b, splits + 1);
}
