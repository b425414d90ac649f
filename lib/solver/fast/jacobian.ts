import { NULL_POINTER } from '../kernel';
import type { SteppableEngine } from '../piecewise/steppable';
import type { Cycle } from './cycle';
import type { Scratch } from './scratch';

/** The deviations that are followed have this share of each state's size. */
const PERTURBATION = 1e-6;

/**
 * Steps a cycle again, from its start, while the kernel carries a deviation of each state through it
 * (`kernel/assembly/sensitivity.ts`). Returns how the state at its end depends on the state at its
 * start, as a square, row-major matrix.
 */
export function jacobianOf(engine: SteppableEngine, cycle: Cycle, scratch: Scratch): Float64Array {
  const { system, kernel } = engine;
  const { width, moving, graph } = system;
  const { square, deviations: notes } = scratch;
  const held = graph.signalsOf('held').map((node) => system.slotOfMemory(node));
  const slots = [...Array(moving).keys(), ...held];
  const perturbations = slots.map(
    (slot) => PERTURBATION * (cycle.sizes[slot] + Math.abs(cycle.last[slot]) + 1e-3),
  );
  square.fill(0);
  slots.forEach((slot, k) => (square[k * width + slot] = perturbations[k]));
  engine.restore(cycle.opening);
  kernel.wasm.followDeviations(
    square.byteOffset,
    slots.length,
    notes.byteOffset,
    notes.length / width,
  );
  try {
    engine.runTo(Infinity, cycle.end, []);
    engine.refreshHeldValues();
  } finally {
    kernel.wasm.followDeviations(NULL_POINTER, 0, notes.byteOffset, 1);
  }
  const jacobian = new Float64Array(width * width);
  for (let k = 0; k < slots.length; k++) {
    for (let row = 0; row < width; row++)
      jacobian[row * width + slots[k]] = square[k * width + row] / perturbations[k];
  }
  return jacobian;
}
