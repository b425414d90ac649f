import type { Kernel } from '../kernel';
import { COMMUTATION_SIZE, MOST_COMMUTATIONS } from '../kernel/assembly/layout';
import { STATUS_COMMUTATIONS, STATUS_LESSONS } from '../kernel/assembly/layout';

const NONE = new Int32Array(MOST_COMMUTATIONS);

/**
 * Holds what the kernel remembers of commutations (`kernel/assembly/commutations.ts`). A guess places
 * an edge a little otherwise than a search, so a checkpoint must keep them for a replay to be exact.
 */
export class Commutations {
  private readonly table: Int32Array;
  /** Checkpoints share this copy of the table until the kernel has learned something. */
  private copy: Int32Array = NONE;

  constructor(
    private readonly kernel: Kernel,
    private readonly status: Int32Array,
  ) {
    this.table = kernel.allocateIntegers(MOST_COMMUTATIONS * (1 + COMMUTATION_SIZE));
    kernel.wasm.attachCommutations(this.table.byteOffset);
  }

  save(): Int32Array {
    const { status, table } = this;
    if (status[STATUS_LESSONS] > 0)
      this.copy = table.slice(
        0,
        MOST_COMMUTATIONS + COMMUTATION_SIZE * status[STATUS_COMMUTATIONS],
      );
    status[STATUS_LESSONS] = 0;
    return this.copy;
  }

  /** Without a copy, all are forgotten. */
  restore(copy: Int32Array = NONE): void {
    const { status, table } = this;
    if (status[STATUS_LESSONS] > 0 || copy !== this.copy) table.set(copy);
    this.copy = copy;
    status[STATUS_COMMUTATIONS] = (copy.length - MOST_COMMUTATIONS) / COMMUTATION_SIZE;
    status[STATUS_LESSONS] = 0;
    this.kernel.wasm.abandonCommutation();
  }
}
