import type { Checkpoint } from '../engine';
import { bare } from '../graph';
import { zeros } from '../memory/slab';
import type { SteppableEngine } from '../piecewise/steppable';
import type { System } from '../piecewise/system';
import { countingTimers, isCumulative } from '../settling/checkpoints';
import { gaugesOf } from '../settling/gauges';
import type { Mark } from './shift';

/** The order of the pulses moves a mean by chance. A trend is what exceeds this many standard errors. */
const CHANCE = 4;
/** Over the rest of the run, a trend may add up to this share of a state's size. */
const MOST_LOST = 1e-3;
/** A trend under this share of the largest state of its kind is leakage, as on a floating capacitor. */
const NEGLIGIBLE = 1e-7;

/** A counter that is on its way to a protection shows only in its flip-flops. */
const bitsOf = ({ graph }: System): number[] =>
  graph.conditions.flatMap(({ is }, k) => (is === 'flip-flop' ? k : []));

/** Returns a function that copies the state vector, and after it the level of each flip-flop. */
export function snapshotsOf({ system, state, schedule }: SteppableEngine): () => Float64Array {
  const bits = bitsOf(system);
  return () => {
    const snapshot = zeros(state.length + bits.length);
    snapshot.set(state);
    for (let k = 0; k < bits.length; k++) snapshot[state.length + k] = schedule.levels[bits[k]];
    return snapshot;
  };
}

/** These places in a snapshot have one unit. */
export interface Family {
  readonly slots: readonly number[];
  /** A sample is one observation, however many slices it is held for. */
  readonly isSample?: boolean;
}

/** Returns all that must stand still. */
export function familiesOf(system: System): Family[] {
  const ofKind = (kind: string): number[] =>
    system.independents.flatMap(({ element }, slot) => (element.kind === kind ? slot : []));
  const memories = gaugesOf(system.graph)
    .map(({ signal }) => bare(signal))
    .filter((node) => system.memories.has(node));
  return [
    { slots: ofKind('capacitor') },
    { slots: ofKind('inductor') },
    ...memories.map((node) => ({
      slots: [system.slotOfMemory(node)],
      isSample: node.op === 'sampled',
    })),
    ...bitsOf(system).map((_, k) => ({ slots: [system.width + k] })),
  ];
}

const meanOf = (values: readonly number[]): number =>
  values.reduce((a, b) => a + b) / values.length;
const rmsOf = (values: readonly number[]): number =>
  Math.sqrt(meanOf(values.map((value) => value ** 2)));

/**
 * Compares the states of two periods slice by slice. Returns for how many periods their difference
 * may be left out.
 */
export function periodsAlike(
  families: readonly Family[],
  before: readonly Float64Array[],
  after: readonly Float64Array[],
): number {
  const counts = families.flatMap(({ slots, isSample }) => {
    const sizes = slots.map((slot) => rmsOf(after.map((state) => state[slot])));
    const leakage = NEGLIGIBLE * Math.max(...sizes);
    return slots.map((slot, k) => {
      const changes = after.map((state, slice) => state[slot] - before[slice][slot]);
      const mean = meanOf(changes);
      const observed = changes.filter(
        (change, slice) => !isSample || change !== changes[slice - 1],
      );
      const error = rmsOf(changes.map((change) => change - mean)) / Math.sqrt(observed.length);
      const trend = Math.abs(mean) - CHANCE * error - leakage;
      return trend <= 0 ? Infinity : Math.floor((MOST_LOST * sizes[k]) / trend);
    });
  });
  return Math.min(...counts);
}

/** True if a timer that may outlast half a period has come nearer to its end in one. */
export const isCounting = ({ graph }: System, from: Checkpoint, to: Checkpoint): boolean =>
  countingTimers(graph, [from, to]).some(
    (timer) => isCumulative(timer) || timer.seconds > (to.time - from.time) / 2,
  );

/** A smaller capacitor may be anywhere in a pulse when a period ends. */
const SLOW_FARADS = 1e-6;
const ROUGHLY = { share: 0.015, volts: 0.02 };

/** A first, cheap test of two states a period apart: the large capacitors are about where they were. */
export const looksSettled = (
  { independents }: System,
  before: Float64Array,
  after: Float64Array,
): boolean =>
  independents.every(
    ({ element }, k) =>
      element.kind !== 'capacitor' ||
      element.farads < SLOW_FARADS ||
      Math.abs(after[k] - before[k]) <= ROUGHLY.share * Math.abs(after[k]) + ROUGHLY.volts,
  );

const SAME_POWER = 0.1;

/** True if the sources gave about as much power between the last two of three marks as between the first two. */
export function keepsPower(marks: readonly Mark[]): boolean {
  const joules = marks.map(({ supplied }) => supplied.reduce((total, each) => total + each, 0));
  const [before, now] = [1, 2].map(
    (k) => (joules[k] - joules[k - 1]) / (marks[k].checkpoint.time - marks[k - 1].checkpoint.time),
  );
  return Math.abs(now - before) <= SAME_POWER * Math.abs(before);
}
