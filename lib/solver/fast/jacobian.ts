import type { PiecewiseEngine } from '../piecewise/engine';
import type { Topology } from '../piecewise/topologies';
import type { Cycle, Leg } from './cycle';
import type { Scratch } from './scratch';

type Bench = Pick<PiecewiseEngine, 'space' | 'system' | 'sources'> & Scratch;

/** The size of the deviations that are followed, as a share of each state's own. */
const NUDGE = 1e-6;

/**
 * How the state at the end of a cycle depends on the state at its start: a square, row-major matrix.
 * Deviations are compared at matching events, so each carries the delay of its event with it.
 * Devices need no such care, as their currents are continuous from one segment to the next.
 */
export function jacobianOf(cycle: Cycle, bench: Bench): Float64Array {
  const { space, system, sources, square } = bench;
  const { width, moving } = system;
  const { kernel } = space;
  const slots = [...Array(moving).keys(), ...sources.holds.map(({ slot }) => slot)];
  const nudges = slots.map(
    (slot) => NUDGE * (cycle.sizes[slot] + Math.abs(cycle.last[slot]) + 1e-3),
  );
  square.fill(0);
  slots.forEach((slot, k) => (square[k * width + slot] = nudges[k]));

  const present = space.topology?.settings;
  const delays: number[][] = [];
  const onTime = slots.map(() => 0);
  cycle.legs.forEach((leg, index) => {
    space.topologies.makeRoom();
    const topology = space.topologies.find(leg.settings);
    const before = delays[index - 1] ?? onTime;
    kernel.run.carry(
      topology.dynamics.pointer,
      leg.end - leg.start,
      square.byteOffset,
      slots.length,
    );
    let after = before;
    if (leg.row >= 0) after = crossingDelays(leg, topology, before, bench);
    else if (leg.timedFrom !== undefined) {
      const { timedFrom } = leg;
      const cause = cycle.legs.findIndex(({ end }) => Math.abs(end - timedFrom) < space.tick / 4);
      after = delays[cause] ?? onTime;
    }
    if (after !== before) stretch(leg, topology, before, after, bench);
    if (leg.written.length > 0) overwrite(leg, topology, slots.length, bench);
    delays.push(after);
  });
  if (present) space.topology = space.topologies.find(present);

  const jacobian = new Float64Array(width * width);
  slots.forEach((column, k) => {
    for (const row of slots) jacobian[row * width + column] = square[k * width + row] / nudges[k];
  });
  return jacobian;
}

/** Leaves the state's rate of change at the end of a leg in the second vector. */
function findRates(leg: Leg, topology: Topology, { space, vectors }: Bench): Float64Array {
  const [state, rates] = vectors;
  state.set(leg.state);
  rates.fill(0, 0, leg.state.length);
  space.kernel.run.derivative(topology.dynamics.pointer, state.byteOffset, rates.byteOffset);
  return rates;
}

function crossingDelays(leg: Leg, topology: Topology, before: number[], bench: Bench): number[] {
  const { square, vectors } = bench;
  const { kernel } = bench.space;
  const values = vectors[2];
  const guardAt = (pointer: number): number => {
    kernel.run.product(topology.guardRows, leg.row + 1, pointer, values.byteOffset);
    return values[leg.row];
  };
  const slope = guardAt(findRates(leg, topology, bench).byteOffset);
  if (slope === 0) return before;
  const rowBytes = 8 * bench.system.width;
  return before.map((delay, k) => delay - guardAt(square.byteOffset + k * rowBytes) / slope);
}

/** Lets each deviation run on for as much longer as its leg lasts. */
function stretch(
  leg: Leg,
  topology: Topology,
  before: number[],
  after: number[],
  bench: Bench,
): void {
  const { square } = bench;
  const { kernel } = bench.space;
  const { width } = bench.system;
  const rates = findRates(leg, topology, bench);
  for (let k = 0; k < after.length; k++) {
    const longer = after[k] - before[k];
    kernel.run.addScaled(square.byteOffset + 8 * k * width, rates.byteOffset, longer, width);
  }
}

/** A refreshed held value follows its formula; anything else that is written forgets its deviation. */
function overwrite(leg: Leg, topology: Topology, count: number, bench: Bench): void {
  const { space, sources, square } = bench;
  const { kernel, topologies } = space;
  const { width } = bench.system;
  const holds = sources.holds.filter(({ slot }) => leg.written.includes(slot));
  const [state, leaves] = bench.vectors;
  const rows = topologies.leavesOf(topology, sources.readout);
  const evaluate = (deviation: number): number[] => {
    state.set(leg.state);
    if (deviation >= 0) {
      kernel.run.addScaled(state.byteOffset, square.byteOffset + 8 * deviation * width, 1, width);
    }
    kernel.run.product(rows, sources.readout.leaves.length, state.byteOffset, leaves.byteOffset);
    return holds.map(({ formula }) => formula(leaves, leg.end));
  };
  const nominal = holds.length > 0 ? evaluate(-1) : [];
  for (let k = 0; k < count; k++) {
    const values = holds.length > 0 ? evaluate(k) : nominal;
    for (const slot of leg.written) square[k * width + slot] = 0;
    holds.forEach(({ slot }, j) => (square[k * width + slot] = values[j] - nominal[j]));
  }
}
