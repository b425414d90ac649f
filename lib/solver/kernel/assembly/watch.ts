// Most guards of a topology are far from their bounds. Each topology therefore keeps a box of states
// within which those cannot come near, and while the state stays in that box only the other guards
// are worked out. A far guard would not have changed any step, so no result depends on the box.
// Elsewhere in the kernel, a row is a place among the watched guards, unless it is in the report.
import { allocate, allocated, release } from './arena';
import { bounds, guardCount, limits, RESTLESS, stamps } from './bounds';
import { BOUND_HIGH, BOUND_LOW, BOUNDS_SIZE } from './layout';
import { headerBytes, nextBlock, pack, rowProduct, shortProduct, twinProduct } from './packed';
import { allocateDoubles, allocateZeros, copy, get, getInteger, movingWidth } from './sizes';
import { offset, roundUp8, set, setInteger, width } from './sizes';
import { copyState, guardsOf, point, STEP_POINTS, topology } from './topology';

/** So few guards cost less than a box does. */
const FEW_ROWS = 16;
/**
 * The search for crossings looks at a guard if twice its distance from the box's centre would reach
 * a bound. Any more than that is room for the box to grow.
 */
const SUSPECT_RADII = 2.0;
const NEAR_RADII = 3.0;
const ROUNDING = 1e-13;
/** After so many visits a topology forgets the states that it has seen, since they drift. */
const MOST_VISITS = 2048;
/** Most topologies are met only in passing, and a box pays only after so many visits. */
const VISITS_BEFORE_BOX = 12;

@unmanaged
class Watch {
  /** These packed rows give the watched guards. The next `capacity` bytes are theirs to use. */
  packed: usize;
  capacity: i32;
  /** The rows are in the topology's order, so those that move come first. */
  rows: i32;
  movingRows: i32;
  visits: i32;
  /** For each row, these hold its guard and its row in the topology. */
  ids: usize;
  places: usize;
  /** These hold the least and then the greatest of each state. `box` is null if all are watched. */
  box: usize;
  seen: usize;
  /** For each guard, these hold its stamp when the box was made, and 255 if it is far. */
  stamps: usize;
  far: usize;
}

let watch = changetype<Watch>(0);
let ids: usize = 0;
export let watchedRows = 0;
export let movingRows = 0;
/** These are the bounds of each row, widened by the slack. */
export let lows: usize = 0;
export let highs: usize = 0;

let dense: usize = 0;
let centres: usize = 0;
let radii: usize = 0;
let inverseRoom: usize = 0;
let blockSums: usize = 0;
let newPlaces: usize = 0;
let oldPlaces: usize = 0;
let oldValues: usize = 0;

function stampBytes(): i32 {
  return (guardCount + 15) & ~15;
}

export function reserveWatch(): void {
  const capacity = roundUp8(guardCount + 1);
  lows = allocateDoubles(capacity);
  highs = allocateDoubles(capacity);
  oldValues = allocateDoubles(capacity);
  newPlaces = allocate(capacity << 2);
  oldPlaces = allocate(capacity << 2);
  centres = allocateDoubles(width);
  radii = allocateDoubles(width);
  inverseRoom = allocateDoubles(width);
  blockSums = allocateDoubles(32);
  dense = allocateDoubles(capacity * width);
}

export function guardOfRow(row: i32): i32 {
  return getInteger(ids, row);
}

export function topologyRowOf(row: i32): i32 {
  return watch.box ? getInteger(watch.places, row) : row;
}

export function boundsOf(row: i32): usize {
  return offset(bounds, BOUNDS_SIZE * guardOfRow(row));
}

export function gatherBounds(): void {
  const rows = watchedRows;
  const guards = ids;
  const table = limits;
  const least = lows;
  const greatest = highs;
  for (let row = 0; row < rows; row++) {
    const both = v128.load(table + ((<usize>getInteger(guards, row)) << 4));
    v128.store64_lane(offset(least, row), both, 0);
    v128.store64_lane(offset(greatest, row), both, 1);
  }
  set(least, rows, -Infinity);
  set(greatest, rows, Infinity);
}

export function copyPoint(to: usize, from: usize): void {
  copyState(to, from);
  copy(guardsOf(to), guardsOf(from), watchedRows);
}

function watchOfAllRows(): Watch {
  const made = changetype<Watch>(allocateZeros(offsetof<Watch>()));
  made.packed = topology.guards;
  made.rows = topology.rows;
  made.movingRows = topology.movingRows;
  made.ids = topology.ids;
  return made;
}

function addBox(): void {
  watch.stamps = allocate(2 * stampBytes());
  watch.far = watch.stamps + stampBytes();
  watch.box = allocateDoubles(2 * width);
  watch.ids = allocate(topology.rows << 2);
  watch.places = allocate(topology.rows << 2);
  watch.seen = allocateDoubles(2 * width);
  watch.visits = MOST_VISITS;
}

function isInBox(state: usize, count: i32): bool {
  const least = watch.box;
  const greatest = offset(least, width);
  let outside = f64x2.splat(0);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 32) {
    const first = v128.load(state + at);
    const second = v128.load(state + at, 16);
    const below = v128.or(
      f64x2.lt(first, v128.load(least + at)),
      f64x2.lt(second, v128.load(least + at, 16)),
    );
    const above = v128.or(
      f64x2.gt(first, v128.load(greatest + at)),
      f64x2.gt(second, v128.load(greatest + at, 16)),
    );
    outside = v128.or(outside, v128.or(below, above));
  }
  return !v128.any_true(outside);
}

function hasNewBounds(): bool {
  let changed = f64x2.splat(0);
  for (let at: usize = 0; at < <usize>guardCount; at += 16) {
    const difference = v128.xor(v128.load(stamps + at), v128.load(watch.stamps + at));
    changed = v128.or(changed, v128.and(difference, v128.load(watch.far + at)));
  }
  return v128.any_true(changed);
}

/** Leaves four sums for each of a block's rows: its value at the centre, its radius, size and terms. */
function sumBlock(block: usize): void {
  const columns = load<i32>(block);
  const values = block + headerBytes(columns);
  const zero = f64x2.splat(0);
  for (let pair: usize = 0; pair < 64; pair += 16) {
    let centre = zero;
    let radius = zero;
    let size = zero;
    let terms = zero;
    for (let k = 0; k < columns; k++) {
      const column = <usize>getInteger(block, k + 1);
      const gain = v128.load(values + ((<usize>k) << 6) + pair);
      const term = f64x2.mul(gain, v128.load64_splat(centres + column));
      centre = f64x2.add(centre, term);
      size = f64x2.add(size, f64x2.abs(term));
      radius = f64x2.add(radius, f64x2.mul(f64x2.abs(gain), v128.load64_splat(radii + column)));
      terms = f64x2.add(terms, v128.and(f64x2.ne(gain, zero), f64x2.splat(1)));
    }
    v128.store(blockSums + pair, centre);
    v128.store(blockSums + pair, radius, 64);
    v128.store(blockSums + pair, size, 128);
    v128.store(blockSums + pair, terms, 192);
  }
}

/** Limits each state's room, so that no row of a block takes more than its share of its margin. */
function limitRoom(block: usize, weights: usize): void {
  const columns = load<i32>(block);
  let values = block + headerBytes(columns);
  for (let k = 1; k <= columns; k++, values += 64) {
    let most = f64x2.splat(0);
    for (let pair: usize = 0; pair < 64; pair += 16) {
      const share = f64x2.mul(f64x2.abs(v128.load(values + pair)), v128.load(weights + pair));
      most = f64x2.pmax(most, share);
    }
    const place = inverseRoom + <usize>getInteger(block, k);
    const both = f64x2.pmax(most, v128.shuffle<f64>(most, most, 1, 0));
    v128.store64_lane(place, f64x2.pmax(both, v128.load64_splat(place)), 0);
  }
}

/**
 * Adds a state to those seen, and makes the largest box that the far guards allow. Lists the other
 * rows in `newPlaces`, and returns their number. A guard that is watched stays so.
 */
function remakeBox(state: usize): i32 {
  const seen = watch.seen;
  const box = watch.box;
  for (let k = 0; k < width; k++) {
    const least = min(get(seen, k), get(state, k));
    const greatest = max(get(seen, width + k), get(state, k));
    set(seen, k, least);
    set(seen, width + k, greatest);
    set(centres, k, 0.5 * (least + greatest));
    set(radii, k, 0.5 * (greatest - least));
    set(inverseRoom, k, 0);
  }
  let count = 0;
  let block = topology.guards;
  for (let first = 0; first < topology.rows; first += 8, block = nextBlock(block)) {
    sumBlock(block);
    for (let k = 0; k < 8; k++) {
      let weight: f64 = 0;
      if (first + k < topology.rows) {
        const id = getInteger(topology.ids, first + k);
        const own = offset(bounds, BOUNDS_SIZE * id);
        const centre = get(blockSums, k);
        const radius = get(blockSums, 8 + k) + ROUNDING * get(blockSums, 16 + k);
        const margin = min(get(own, BOUND_HIGH) - centre, centre - get(own, BOUND_LOW));
        const stamp = load<u8>(stamps + id);
        const isSteady = stamp == load<u8>(watch.stamps + id) && stamp != RESTLESS;
        if (isSteady && load<u8>(watch.far + id) && margin > NEAR_RADII * radius) {
          weight = get(blockSums, 24 + k) / (margin / SUSPECT_RADII - radius);
        } else {
          store<u8>(watch.far + id, 0);
          setInteger(newPlaces, count++, first + k);
        }
      }
      set(blockSums, k, weight);
    }
    limitRoom(block, blockSums);
  }
  for (let k = 0; k < width; k++) {
    const room = 1 / get(inverseRoom, k);
    set(box, k, get(seen, k) - room);
    set(box, width + k, get(seen, width + k) + room);
  }
  return count;
}

/** Watches the first rows of `newPlaces`. */
function packRows(count: i32): void {
  memory.fill(dense, 0, (count * width) << 3);
  let block = topology.guards;
  let first = 0;
  watch.rows = count;
  watch.movingRows = 0;
  for (let row = 0; row < count; row++) {
    const place = getInteger(newPlaces, row);
    for (; first + 8 <= place; first += 8) block = nextBlock(block);
    const columns = load<i32>(block);
    const values = offset(block + headerBytes(columns), place - first);
    const target = offset(dense, row * width);
    for (let k = 0; k < columns; k++)
      store<f64>(target + <usize>getInteger(block, k + 1), get(values, 8 * k));
    setInteger(watch.places, row, place);
    setInteger(watch.ids, row, getInteger(topology.ids, place));
    if (place < topology.movingRows) watch.movingRows++;
  }
  const packed = pack(dense, count);
  const bytes = <i32>(allocated() - packed);
  if (bytes <= watch.capacity) {
    memory.copy(watch.packed, packed, bytes);
    release(packed);
  } else {
    allocate(bytes);
    watch.packed = packed;
    watch.capacity = 2 * bytes;
  }
}

function forget(state: usize): void {
  watch.visits = 0;
  watch.rows = -1;
  copy(watch.seen, state, width);
  copy(offset(watch.seen, width), state, width);
  memory.copy(watch.stamps, stamps, stampBytes());
  memory.fill(watch.far, 0, stampBytes());
  for (let row = 0; row < topology.rows; row++)
    store<u8>(watch.far + getInteger(topology.ids, row), 255);
}

/** Starts to watch the selected topology at a point. */
export function selectWatch(at: usize): void {
  if (!topology.watch) topology.watch = changetype<usize>(watchOfAllRows());
  watch = changetype<Watch>(topology.watch);
  if (!watch.box && topology.rows > FEW_ROWS && ++watch.visits > VISITS_BEFORE_BOX) addBox();
  if (watch.box) {
    const isOld = ++watch.visits > MOST_VISITS;
    if (isOld) forget(at);
    if (isOld || hasNewBounds() || !isInBox(at, width)) {
      const count = remakeBox(at);
      if (count != watch.rows) packRows(count);
    }
  }
  ids = watch.ids;
  watchedRows = watch.rows;
  movingRows = watch.movingRows;
  gatherBounds();
}

/** Works out all watched guards at the point that `selectWatch` was given. */
export function evaluateRows(at: usize): void {
  shortProduct(watch.packed, watchedRows, at, guardsOf(at));
}

/** Puts `oldValues` back in the rows to which their guards have moved. */
function restoreOldRows(values: usize, count: i32): void {
  for (let old = 0, row = 0; old < count; old++) {
    while (getInteger(watch.places, row) != getInteger(oldPlaces, old)) row++;
    set(values, row, get(oldValues, old));
  }
}

/**
 * Widens the box in the middle of an integration. The guards that were watched keep their values and
 * bounds, which the integration may have adjusted.
 */
function widenBox(state: usize): void {
  const before = watchedRows;
  const count = remakeBox(state);
  if (count == before) return;
  memory.copy(oldPlaces, watch.places, before << 2);
  packRows(count);
  watchedRows = count;
  movingRows = watch.movingRows;
  for (let k = 0; k < STEP_POINTS; k++) {
    copy(oldValues, guardsOf(point(k)), before);
    shortProduct(watch.packed, count, point(k), guardsOf(point(k)));
    restoreOldRows(guardsOf(point(k)), before);
  }
  copy(dense, highs, before);
  copy(oldValues, lows, before);
  gatherBounds();
  restoreOldRows(lows, before);
  copy(oldValues, dense, before);
  restoreOldRows(highs, before);
}

function keepInBox(state: usize): void {
  if (watch.box && !inline.always(isInBox(state, movingWidth))) widenBox(state);
}

/**
 * Works out the watched guards at a point, and may add to them. Unless `all` is set, those that do not
 * move keep their values.
 */
export function evaluateGuards(at: usize, all: bool = false): void {
  inline.always(keepInBox(at));
  shortProduct(watch.packed, all ? watchedRows : movingRows, at, guardsOf(at));
}

/** Does the same for the guards that move, at the middle and the end of a pair of steps. */
export function evaluatePair(m: usize, b: usize): void {
  inline.always(keepInBox(m));
  inline.always(keepInBox(b));
  twinProduct(watch.packed, movingRows, m, b, guardsOf(m), guardsOf(b));
}

export function evaluateRow(at: usize, row: i32): void {
  set(guardsOf(at), row, rowProduct(watch.packed, row, at));
}
