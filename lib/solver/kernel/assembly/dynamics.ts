// For one linear system s' = A s, this file keeps the transition matrices E = exp(A × step) − I for
// steps of 2^level ticks. It also works out how long a step may be at each time after a
// disturbance: quick modes die first, so the steps can grow.
import { allocate } from './arena';
import { addScaled, multiply } from './dense';
import { eigenvalues } from './eigenvalues';
import { solve } from './elimination';
import { STEP_LEVELS } from './layout';
import { pack, packColumns, unpack } from './packed';
import { allocateDoubles, copy, get, levelOf, moving, offset, roundUp8, set } from './sizes';
import { setInteger, stepOf, tick, topLevel, width } from './sizes';

/** A crossing is bisected this many times, and then placed on a parabola. */
export const REFINEMENTS = 5;

/** A ringing mode turns by no more than this many radians in a step. */
const MOST_RADIANS = 1.2;
/**
 * A mode counts as dead after this many time constants. Ringing costs more steps to follow, so it
 * is given up sooner.
 */
const LIFETIME = 18.0;
const RING_LIFETIME = 10.0;
/**
 * A mode with more time constants than this in one tick is stiff: ordinary steps cannot follow it,
 * and `stiff-modes.ts` deals with it.
 */
const STIFF_DECAY = 0.7;
/** Stiff modes that last more ticks than this are passed in steps that double. */
export const LONG_SETTLING = 4;
/** The exponential is found by scaling and squaring, from a tick that is halved this many times. */
const HALVINGS = 4;
/** The third-order approximation of exp with this triple pole is zero at infinity (L-stable). */
const GAMMA = 0.435866521508459;
const SECOND = 0.5 - GAMMA;
const THIRD = GAMMA * GAMMA - GAMMA + 1.0 / 6;
/** The first step of an impulse lasts this many time constants of the quickest mode at most. */
const FIRST_STEP = 0.25;
/** An impulse ends within 32 ticks, so its table of matrices can start at a level this low. */
const DEEPEST_LEVEL = 6 - STEP_LEVELS;
/**
 * Within a short step, distant parts of a circuit barely reach each other. An entry that is under
 * both of these, the second per second, is left out, which keeps weakly coupled blocks apart.
 */
const FAINTEST_GAIN = 1e-18;
const FAINTEST_RATE = 1e-9;

@unmanaged
export class Dynamics {
  /** These are hashes of the matrix A, and of its rows for the states that are not slow. */
  hash: f64;
  quickHash: f64;
  /** For each entry of the state vector, a byte says what it drives. See `drivers.ts`. */
  drivers: usize;
  /**
   * Dense matrices leave out the fixed states that A does not use. Their rows have `span` columns,
   * for which `slots` holds the byte offsets in the state vector.
   */
  span: i32;
  slots: usize;
  /** This is the matrix A, packed. */
  rates: usize;
  /** This is the mean of exp(A t) − I over one tick. It is null until it is needed. */
  tickMean: usize;
  /** The stiff modes last for this many seconds. */
  settling: f64;
  /**
   * This is the same equation with matrices for steps far below a tick. It is null until an impulse
   * needs it.
   */
  impulse: usize;
  /**
   * `matrices` holds the level `base`, and the levels from `lowest` to `highest`. `highest` is -1
   * until `prepare` has run.
   */
  base: i32;
  lowest: i32;
  highest: i32;
  matrices: usize;
  /** Steps of this level are always safe. */
  firstLevel: i32;
  /** For each level, this holds as an f32 the time after a disturbance from which it is safe. */
  schedule: usize;
}

let work: usize = 0;
let span = 0;

/** The scratch memory holds six dense matrices of `moving` rows, and then two vectors. */
function scratch(index: i32): usize {
  return offset(work, index * roundUp8(moving) * width);
}

export function reserveScratch(): void {
  work = allocateDoubles(6 * roundUp8(moving) * width + 2 * width);
}

function dynamicsOf(base: i32): Dynamics {
  const dynamics = changetype<Dynamics>(allocate(offsetof<Dynamics>() + 8 * STEP_LEVELS));
  dynamics.matrices = changetype<usize>(dynamics) + offsetof<Dynamics>();
  dynamics.schedule = dynamics.matrices + 4 * STEP_LEVELS;
  dynamics.base = dynamics.lowest = base;
  dynamics.highest = -1;
  dynamics.impulse = dynamics.tickMean = 0;
  return dynamics;
}

export function newDynamics(rates: usize): Dynamics {
  const dynamics = dynamicsOf(0);
  dynamics.rates = pack(rates, moving);
  dynamics.slots = allocate(width << 2);
  let used = 0;
  for (let column = 0; column < width; column++) {
    let isUsed = column < moving;
    for (let row = 0; !isUsed && row < moving; row++)
      isUsed = get(rates, row * width + column) != 0;
    if (isUsed) setInteger(dynamics.slots, used++, column << 3);
  }
  dynamics.span = roundUp8(used);
  return dynamics;
}

/** Unpacks one of an equation's matrices, and has the scratch memory take rows of its `span`. */
function unpackFor(dynamics: Dynamics, packed: usize, dense: usize): void {
  span = dynamics.span;
  unpack(packed, moving, dense, span, dynamics.slots);
}

function placeOf(dynamics: Dynamics, level: i32): usize {
  return dynamics.matrices + ((level - dynamics.base) << 2);
}

/**
 * Doubles the step to that of `level` by 2E + E², which keeps slow modes that would round away beside the
 * identity.
 */
function square(out: usize, e: usize, level: i32): void {
  multiply(out, 2, e, e, moving, span, min(FAINTEST_GAIN, FAINTEST_RATE * stepOf(level)));
}

/** Leaves Y = (I − γhA)⁻¹hA, Y² and Y³ in scratch 0 to 2. */
function resolventPowers(dynamics: Dynamics, step: f64): void {
  const y = scratch(0);
  const system = scratch(3);
  unpackFor(dynamics, dynamics.rates, y);
  memory.fill(system, 0, (2 * moving * span) << 3);
  for (let i = 0; i < moving; i++) {
    const row = offset(system, 2 * i * span);
    addScaled(row, offset(y, i * span), -GAMMA * step, span);
    set(row, i, get(row, i) + 1);
    for (let j = moving; j < span; j++) set(row, j, 0);
    addScaled(offset(row, span), offset(y, i * span), step, span);
  }
  solve(system, moving, span, 2 * span);
  for (let i = 0; i < moving; i++) {
    copy(offset(y, i * span), offset(system, (2 * i + 1) * span), span);
  }
  for (let power = 1; power <= 2; power++)
    multiply(scratch(power), 0, y, scratch(power - 1), moving, span);
}

function combine(out: usize, first: f64, second: f64, third: f64): void {
  const count = moving * span;
  memory.fill(out, 0, count << 3);
  addScaled(out, scratch(0), first, count);
  addScaled(out, scratch(1), second, count);
  addScaled(out, scratch(2), third, count);
}

/** Fills the schedule of safe step lengths, from the eigenvalues of E for one tick. */
function scheduleSteps(dynamics: Dynamics, e: usize): void {
  const decays = scratch(6);
  const angles = offset(decays, span);
  copy(scratch(0), e, moving * span);
  eigenvalues(scratch(0), span, moving, decays, angles);
  let settling: f64 = 0;
  for (let i = 0; i < moving; i++) {
    const x = get(decays, i);
    const y = get(angles, i);
    set(decays, i, -0.5 * Math.log1p(max(2 * x + x * x + y * y, -1)));
    set(angles, i, abs(Math.atan2(y, 1 + x)));
    if (get(decays, i) > STIFF_DECAY)
      settling = max(settling, floor(LIFETIME / get(decays, i)) + 1);
  }
  dynamics.firstLevel = 0;
  for (let level = 1; level <= topLevel + 1; level++) {
    const ticks = stepOf(level) / tick;
    let from: f64 = level > topLevel ? Infinity : 0;
    for (let i = 0; i < moving; i++) {
      const decay = get(decays, i);
      const angle = get(angles, i);
      if (ticks * ticks * (decay * decay + angle * angle) <= MOST_RADIANS * MOST_RADIANS) continue;
      const life = decay > 0 ? (angle > decay ? RING_LIFETIME : LIFETIME) / decay : Infinity;
      if (life <= settling) continue;
      const decaysFirst = decay > 0 && ticks * angle <= MOST_RADIANS;
      from = max(from, decaysFirst ? min(life, ticks / 2) : life);
    }
    store<f32>(dynamics.schedule + (level << 2), <f32>(from * tick));
    if (from <= settling) dynamics.firstLevel = level;
  }
  dynamics.lowest = settling > LONG_SETTLING ? 0 : max(dynamics.firstLevel - REFINEMENTS, 0);
  dynamics.settling = settling * tick;
}

/** Returns E for one tick, in scratch memory. `withMean` has it make `tickMean` on the way. */
function exponentialOfTick(dynamics: Dynamics, withMean: bool): usize {
  const mean = scratch(4);
  const growth = scratch(0);
  resolventPowers(dynamics, stepOf(-HALVINGS));
  combine(scratch(3), 1, SECOND, THIRD);
  if (withMean) combine(mean, 0.5, THIRD + GAMMA * SECOND, GAMMA * THIRD);
  for (let i = 0; i < HALVINGS; i++) {
    const e = scratch(3 - (i & 1));
    // The mean over twice the span is M ← M + (E + E M) / 2.
    if (withMean) multiply(growth, 1, e, mean, moving, span);
    if (withMean) addScaled(mean, growth, 0.5, moving * span);
    square(scratch(2 + (i & 1)), e, i + 1 - HALVINGS);
  }
  if (withMean) dynamics.tickMean = packColumns(mean, moving, span, dynamics.slots);
  return scratch(3 - (HALVINGS & 1));
}

/** `isTraced` says that `tickMeanOf` will probably be needed. */
export function prepare(dynamics: Dynamics, isTraced: bool): void {
  const e = exponentialOfTick(dynamics, isTraced);
  scheduleSteps(dynamics, e);
  store<u32>(dynamics.matrices, packColumns(e, moving, span, dynamics.slots));
  dynamics.highest = 0;
}

export function tickMeanOf(dynamics: Dynamics): usize {
  if (!dynamics.tickMean) exponentialOfTick(dynamics, true);
  return dynamics.tickMean;
}

/**
 * Estimates the size of the largest eigenvalue. The trace of A² is the sum of the eigenvalues'
 * squares, whatever the units of the states.
 */
function quickestRate(dynamics: Dynamics): f64 {
  const rates = scratch(0);
  unpackFor(dynamics, dynamics.rates, rates);
  let squares: f64 = 0;
  for (let i = 0; i < moving; i++) {
    for (let j = 0; j < moving; j++) {
      squares += abs(get(rates, i * span + j) * get(rates, j * span + i));
    }
  }
  return sqrt(squares);
}

/**
 * Returns the dynamics with steps short enough for an impulse. The first step is `REFINEMENTS + 1`
 * levels above the base, since a bisection and its pieces need the levels below.
 */
export function impulseDynamics(dynamics: Dynamics): Dynamics {
  if (dynamics.impulse) return changetype<Dynamics>(dynamics.impulse);
  const first = min(levelOf(FIRST_STEP / quickestRate(dynamics)), -2);
  const fineDynamics = dynamicsOf(max(first - REFINEMENTS - 1, DEEPEST_LEVEL));
  fineDynamics.rates = dynamics.rates;
  fineDynamics.slots = dynamics.slots;
  fineDynamics.span = dynamics.span;
  const e = scratch(3);
  resolventPowers(fineDynamics, stepOf(fineDynamics.base));
  combine(e, 1, SECOND, THIRD);
  store<u32>(fineDynamics.matrices, packColumns(e, moving, span, dynamics.slots));
  fineDynamics.highest = fineDynamics.base;
  dynamics.impulse = changetype<usize>(fineDynamics);
  return fineDynamics;
}

function squareUpTo(dynamics: Dynamics, level: i32): void {
  const known = dynamics.highest;
  unpackFor(dynamics, load<u32>(placeOf(dynamics, known)), scratch(known & 1));
  for (let next = known + 1; next <= level; next++) {
    const e = scratch(next & 1);
    square(e, scratch(~next & 1), next);
    if (next >= dynamics.lowest)
      store<u32>(placeOf(dynamics, next), packColumns(e, moving, span, dynamics.slots));
  }
  dynamics.highest = level;
}

export function transitionMatrix(dynamics: Dynamics, level: i32): usize {
  if (level > dynamics.highest) squareUpTo(dynamics, level);
  return load<u32>(placeOf(dynamics, level));
}

/** `known` is a level that is known to be safe. */
export function safeLevel(dynamics: Dynamics, elapsed: f64, known: i32 = 0): i32 {
  let level = max(known, dynamics.firstLevel);
  while (<f32>elapsed >= load<f32>(dynamics.schedule + (level << 2), 4)) level++;
  return level;
}
