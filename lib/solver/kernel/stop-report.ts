import type { Kernel, Pointer } from '.';
import { REPORT_CROSSED_ROW, REPORT_CROSSED_SIDE, REPORT_VIOLATED_ROWS } from './assembly/layout';
import { REPORT_VIOLATION_COUNT } from './assembly/layout';

/** What the kernel reports of its last stop. A row is a place in the topology's list of guards. */
export class StopReport {
  readonly pointer: Pointer;
  private readonly entries: Int32Array;

  constructor(kernel: Kernel, guardCount: number) {
    this.entries = kernel.allocateIntegers(REPORT_VIOLATED_ROWS + guardCount);
    this.pointer = this.entries.byteOffset;
  }

  /** It holds after `STOP_GUARD_CROSSED`. */
  get crossedRow(): number {
    return this.entries[REPORT_CROSSED_ROW];
  }

  /** It is 1 if the crossed row reached its upper bound, and -1 for the lower. */
  get crossedSide(): number {
    return this.entries[REPORT_CROSSED_SIDE];
  }

  /** It holds after `STOP_WRONG_SEGMENTS` and `STOP_WRONG_COMPARATORS`. */
  get violationCount(): number {
    return this.entries[REPORT_VIOLATION_COUNT];
  }

  violatedRow(index: number): number {
    return this.entries[REPORT_VIOLATED_ROWS + index];
  }
}
