import { KERNEL_BASE64 } from './binary.generated';

/** A byte address in the kernel's memory. */
export type Pointer = number;

/** Why a march ended. */
export const PAUSED = 0;
export const REACHED = 1;
export const CROSSED = 2;
export const WRONG_SEGMENTS = 3;
export const WRONG_LEVELS = 4;
export const RUNAWAY = 5;

/** Places in the kernel's clock. */
export const TIME = 0;
export const AGE = 1;
export const LIMIT = 2;
export const PAUSE = 3;

/** The functions of `assembly/`, which describes them. */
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
    deviceGuards: number,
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
    gaps: Pointer,
  ): Pointer;
  attachLedger(
    entries: Pointer,
    sources: number,
    gaps: number,
    masses: Pointer,
    independents: number,
    mostSeconds: number,
  ): void;
  carry(dynamics: Pointer, seconds: number, vectors: Pointer, count: number): void;
  derivative(dynamics: Pointer, state: Pointer, out: Pointer): void;
  project(
    jacobian: Pointer,
    step: Pointer,
    deviations: Pointer,
    guards: Pointer,
    rows: number,
    rooms: Pointer,
    most: number,
  ): number;
  isStraight(deviations: Pointer, cycles: number, limits: Pointer, count: number): number;
  accumulate(jacobian: Pointer, miss: Pointer, cycles: number, lost: Pointer): void;
  survey(
    guards: Pointer,
    rows: number,
    ids: Pointer,
    state: Pointer,
    bounds: Pointer,
    extremes: Pointer,
  ): void;
  softenKicks(seconds: number): void;
  trace(rows: Pointer, count: number, exact: number, totals: Pointer): void;
  march(topology: Pointer, exempt: number, sure: number, stay: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** An instance of the kernel. Its memory never grows, so views of it stay valid. */
export class Kernel {
  readonly run: KernelFunctions;
  /** All of the memory; the index of a pointer is `pointer / 8`. */
  readonly doubles: Float64Array;
  readonly integers: Int32Array;

  /** Memory that is never touched costs nothing. */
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
    this.run = exports as unknown as KernelFunctions;
    this.doubles = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }

  /** The view's `byteOffset` is its pointer. */
  allocate(count: number): Float64Array {
    const start = this.run.allocate(count * 8) / 8;
    return this.doubles.subarray(start, start + count);
  }
}

export const roundUp8 = (count: number): number => (count + 7) & ~7;
