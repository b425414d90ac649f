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
/** The last piece ended at this time with these outputs, unless the pointer is null. */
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

/** Does the same when the limit moves on in an integration that is recorded up to `time`. */
export function extendTrace(time: f64, limit: f64): void {
  if (outputRows && limit < get(clock, CLOCK_SUMS_END)) return;
  flushPieces();
  prepareTrace(time, limit);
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

/** A piece that goes on from the last starts with the outputs at which that ended. */
function writeFirstRow(first: usize, start: f64, state: usize): void {
  const isNext = offset(lastOutputs, outputs + PIECE_HEADER_SIZE) == first && start == lastEnd;
  if (isNext && origin < 0) copy(first, lastOutputs, outputs);
  else product(outputRows, outputs, state, first);
}

function closePiece(first: usize, end: f64): void {
  lastEnd = end;
  lastOutputs = origin < 0 ? offset(first, (PIECE_POINTS - 1) * outputs) : 0;
  pieces++;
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

/** Fills in the quarter points of a piece from the parabola through the other three. */
function addParabolaQuarters(first: usize): void {
  const row = (<usize>outputs) << 3;
  for (let at = first; at < first + row; at += 16) {
    const start = v128.load(at);
    const rise = f64x2.mul(f64x2.splat(0.75), f64x2.sub(v128.load(at + 2 * row), start));
    const whole = f64x2.sub(v128.load(at + 4 * row), start);
    v128.store(at + row, f64x2.add(start, f64x2.sub(rise, f64x2.mul(f64x2.splat(0.125), whole))));
    v128.store(
      at + 3 * row,
      f64x2.add(start, f64x2.add(rise, f64x2.mul(f64x2.splat(0.375), whole))),
    );
  }
}

/** Does the same from an exponential, for each output that levels off. */
function addDecayQuarters(first: usize): void {
  const row = (<usize>outputs) << 3;
  const one = f64x2.splat(1);
  const eighth = f64x2.splat(0.125);
  const half = f64x2.splat(0.5);
  for (let at = first; at < first + row; at += 16) {
    const start = v128.load(at);
    const middle = v128.load(at + 2 * row);
    const early = f64x2.sub(middle, start);
    const late = f64x2.sub(v128.load(at + 4 * row), middle);
    const bulge = f64x2.mul(eighth, f64x2.sub(early, late));
    const ratio = f64x2.div(late, early);
    const decays = v128.and(f64x2.gt(ratio, f64x2.splat(-ROUGHNESS)), f64x2.lt(ratio, one));
    const root = f64x2.sqrt(f64x2.pmax(ratio, f64x2.splat(0)));
    const share = v128.bitselect(f64x2.div(one, f64x2.add(one, root)), half, decays);
    const lift = v128.andnot(bulge, decays);
    v128.store(at + row, f64x2.add(start, f64x2.add(f64x2.mul(share, early), lift)));
    v128.store(at + 3 * row, f64x2.add(middle, f64x2.add(f64x2.mul(share, late), lift)));
  }
}

/**
 * Records a piece from three states. If it `isStretched`, it is as long as all before it. It then spans
 * several time constants of a decay, whose area a parabola overstates.
 */
export function recordParabola(
  start: f64,
  end: f64,
  a: usize,
  m: usize,
  b: usize,
  isStretched: bool = false,
): void {
  const first = openPiece(start, end);
  const last = offset(first, 4 * outputs);
  writeFirstRow(first, start, a);
  twinProduct(outputRows, outputs, m, b, offset(first, 2 * outputs), last);
  if (isStretched) addDecayQuarters(first);
  else addParabolaQuarters(first);
  closePiece(first, end);
}

function isRough(rows: usize): bool {
  const row = (<usize>outputs) << 3;
  const three = f64x2.splat(3);
  let rough = f64x2.splat(0);
  for (let at: usize = 0; at < row; at += 16) {
    const y0 = v128.load(rows + at);
    const y1 = v128.load(rows + at + row);
    const y2 = v128.load(rows + at + 2 * row);
    const y3 = v128.load(rows + at + 3 * row);
    const y4 = v128.load(rows + at + 4 * row);
    const early = f64x2.sub(f64x2.sub(y3, y0), f64x2.mul(three, f64x2.sub(y2, y1)));
    const late = f64x2.sub(f64x2.sub(y4, y1), f64x2.mul(three, f64x2.sub(y3, y2)));
    const size = f64x2.pmax(f64x2.pmax(f64x2.abs(y0), f64x2.abs(y2)), f64x2.abs(y4));
    const peak = f64x2.pmax(v128.load(peaks + at), size);
    const scale = f64x2.pmax(size, f64x2.mul(f64x2.splat(0.01), peak));
    const allowed = f64x2.add(f64x2.mul(f64x2.splat(ROUGHNESS), scale), f64x2.splat(1e-12));
    v128.store(peaks + at, peak);
    rough = v128.or(rough, f64x2.gt(f64x2.pmax(f64x2.abs(early), f64x2.abs(late)), allowed));
  }
  return v128.any_true(rough);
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
    writeFirstRow(rows, start, a);
    twinProduct(outputRows, outputs, early, m, offset(rows, outputs), offset(rows, 2 * outputs));
    twinProduct(outputRows, outputs, late, b, offset(rows, 3 * outputs), offset(rows, 4 * outputs));
    if (splits == MOST_SPLITS || origin >= 0 || !isRough(rows))
      return closePiece(rows, start + 2 * step);
  }
  recordPair(dynamics, start, level - 1, a, early, m, splits + 1);
  recordPair(dynamics, start + step, level - 1, m, late, b, splits + 1);
}
