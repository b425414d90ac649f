import { KERNEL_BASE64 } from './binary.generated';

/** A byte address in the kernel's memory. */
export type Pointer = number;

/** One of the `STOP_` codes of `assembly/layout.ts`. */
export type StopReason = number;

export const NULL_POINTER: Pointer = 0;

/** These are the functions that the kernel exports. Their sources in `assembly/` describe them. */
export interface KernelFunctions {
  allocate(bytes: number): Pointer;
  allocated(): Pointer;
  release(mark: Pointer): void;
  addScaled(target: Pointer, source: Pointer, gain: number, count: number): void;
  hash(array: Pointer, count: number): number;
  solve(matrix: Pointer, rows: number, split: number, stride: number): number;
  pack(dense: Pointer, rows: number): Pointer;
  product(packed: Pointer, rows: number, x: Pointer, out: Pointer): void;
  configure(
    moving: number,
    width: number,
    dependents: number,
    capacitors: number,
    tick: number,
    top: number,
  ): void;
  attach(
    present: Pointer,
    stored: Pointer,
    clock: Pointer,
    report: Pointer,
    bounds: Pointer,
    guards: number,
    segmentGuards: number,
    pieces: Pointer,
    pieceDoubles: number,
    peaks: Pointer,
  ): void;
  newDynamics(rates: Pointer): Pointer;
  newTopology(
    dynamics: Pointer,
    guards: Pointer,
    rows: number,
    movingRows: number,
    ids: Pointer,
    constraints: Pointer,
    jumps: Pointer,
    supplies: Pointer,
    blockers: Pointer,
  ): Pointer;
  attachEnergyAudit(
    supplied: Pointer,
    mostSupplied: Pointer,
    blockedVolts: Pointer,
    blockedTimes: Pointer,
    missing: Pointer,
    sources: number,
    blockers: number,
    masses: Pointer,
    independents: number,
    mostSeconds: number,
  ): void;
  propagate(dynamics: Pointer, seconds: number, vectors: Pointer, count: number): void;
  derivative(dynamics: Pointer, state: Pointer, out: Pointer): void;
  project(
    jacobian: Pointer,
    step: Pointer,
    deviations: Pointer,
    guards: Pointer,
    rows: number,
    margins: Pointer,
    most: number,
  ): number;
  isStraight(deviations: Pointer, cycles: number, limits: Pointer, count: number): number;
  accumulateError(jacobian: Pointer, miss: Pointer, cycles: number, lost: Pointer): void;
  trackGuardExtremes(
    guards: Pointer,
    rows: number,
    ids: Pointer,
    state: Pointer,
    bounds: Pointer,
    extremes: Pointer,
  ): void;
  softenKicks(seconds: number): void;
  startTracing(rows: Pointer, count: number, exact: number, totals: Pointer): void;
  stopTracing(): void;
  keepSettledState(buffer: Pointer): void;
  checkGuards(topology: Pointer): StopReason;
  integrateToEvent(topology: Pointer, justCrossedGuard: number, onlyPassedKnee: number): StopReason;
}

let compiled: WebAssembly.Module | undefined;

/** An instance of the kernel. Its memory never grows, so views of it stay valid. */
export class Kernel {
  readonly wasm: KernelFunctions;
  /** This views all of the memory. The index of a pointer in it is `pointer / 8`. */
  readonly doubles: Float64Array;
  private readonly integers: Int32Array;

  /** `bytes` may be generous, since memory that is never touched costs nothing. */
  constructor(
    readonly bytes: number,
    flush: (pieces: number) => void,
  ) {
    compiled ??= new WebAssembly.Module(
      Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0)),
    );
    const { exports } = new WebAssembly.Instance(compiled, { trace: { flush } });
    const memory = exports.memory as WebAssembly.Memory;
    memory.grow(Math.ceil(bytes / 65536));
    this.wasm = exports as unknown as KernelFunctions;
    this.doubles = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }

  /** Reserves an array of doubles. The `byteOffset` of the result is its pointer in the kernel. */
  allocate(count: number): Float64Array {
    const start = this.wasm.allocate(count * 8) / 8;
    return this.doubles.subarray(start, start + count);
  }

  allocateIntegers(count: number): Int32Array {
    const start = this.wasm.allocate(count * 4) / 4;
    return this.integers.subarray(start, start + count);
  }
}

export const roundUp8 = (count: number): number => (count + 7) & ~7;
