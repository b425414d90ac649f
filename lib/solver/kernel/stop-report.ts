import type { Kernel, Pointer } from '.';
import { REPORT_VIOLATED_ROWS, REPORT_VIOLATION_COUNT } from './assembly/layout';

/** The kernel reports its last stop here, as `assembly/layout.ts` describes. */
export class StopReport {
  readonly pointer: Pointer;
  private readonly entries: Int32Array;

  constructor(kernel: Kernel, guardCount: number) {
    this.entries = kernel.allocateIntegers(REPORT_VIOLATED_ROWS + guardCount);
    this.pointer = this.entries.byteOffset;
  }

  /** It holds after `STOP_WRONG_SEGMENTS` and `STOP_WRONG_COMPARATORS`. */
  get violationCount(): number {
    return this.entries[REPORT_VIOLATION_COUNT];
  }
}
