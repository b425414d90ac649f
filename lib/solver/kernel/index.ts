import { KERNEL_BASE64 } from './binary.generated';
import type { BuildFunctions } from './build-functions';
import type { LogicFunctions, LoopFunctions } from './event-functions';
import { KernelHost } from './host';
import { memoryFor, type Borrower } from './memories';
import type { Pointer } from './types';

export type { Pointer, StopReason } from './types';

export const NULL_POINTER: Pointer = 0;

/** These are the functions that the kernel exports. Their sources in `assembly/` describe them. */
export interface KernelFunctions extends BuildFunctions, LogicFunctions, LoopFunctions {
  allocate(bytes: number): Pointer;
  allocated(): Pointer;
  mostAllocated(): Pointer;
  release(mark: Pointer): void;
  addScaled(target: Pointer, source: Pointer, gain: number, count: number): void;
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
  followDeviations(vectors: Pointer, count: number, notes: Pointer, rows: number): void;
  project(
    jacobian: Pointer,
    step: Pointer,
    deviations: Pointer,
    guards: Pointer,
    rows: number,
    margins: Pointer,
    limits: Pointer,
    most: number,
  ): number;
  accumulateError(jacobian: Pointer, miss: Pointer, cycles: number, lost: Pointer): void;
  beginCycle(period: number): void;
  stopNoting(): void;
  workOfCycle(): number;
  endCycle(sizes: Pointer, margins: Pointer): number;
  takeLogicHash(): number;
  placeEventsLoosely(): void;
  softenKicks(seconds: number): void;
}

/** `Uint8Array.from` would take several milliseconds of every run. */
function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

/** The kernel's own tables come first. Its scratch lists lie within so many bytes of the arena's top. */
const STATIC_BYTES = 1 << 16;
const SCRATCH_BYTES = 4 << 20;

const RETIRED = new Proxy({} as KernelFunctions, {
  get() {
    throw new Error('A simulation was used after its memory had been passed on.');
  },
});

let compiled: WebAssembly.Module | undefined;

/** An instance of the kernel. Its memory never grows, so views of it stay valid. */
export class Kernel implements Borrower {
  wasm: KernelFunctions;
  /** This views all of the memory. The index of a pointer in it is `pointer / 8`. */
  readonly doubles: Float64Array;
  readonly host = new KernelHost();
  private readonly integers: Int32Array;

  /** `bytes` may be generous, since memory that is never touched costs nothing. */
  constructor(readonly bytes: number) {
    compiled ??= new WebAssembly.Module(bytesOf(atob(KERNEL_BASE64)));
    const memory = memoryFor(this, STATIC_BYTES + bytes);
    const imports = { host: this.host.imports, env: { memory } };
    const { exports } = new WebAssembly.Instance(compiled, imports);
    this.wasm = exports as unknown as KernelFunctions;
    this.doubles = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }

  retire(): number {
    const written = this.wasm.mostAllocated() + SCRATCH_BYTES;
    this.wasm = RETIRED;
    return written;
  }

  /** Reserves an array of doubles. The `byteOffset` of the result is its pointer in the kernel. */
  allocate(count: number): Float64Array {
    const start = this.wasm.allocate(count * 8) / 8;
    return this.doubles.subarray(start, start + count);
  }

  allocateIntegers(count: number): Int32Array {
    return this.integersAt(this.wasm.allocate(count * 4), count);
  }

  integersAt(pointer: Pointer, count: number): Int32Array {
    return this.integers.subarray(pointer / 4, pointer / 4 + count);
  }

  allocateBytes(count: number): Uint8Array {
    return new Uint8Array(this.doubles.buffer, this.wasm.allocate(count), count);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.allocate(values.length);
    copy.set(values);
    return copy;
  }

  copyOfIntegers(values: ArrayLike<number>): Int32Array {
    const copy = this.allocateIntegers(values.length);
    copy.set(values);
    return copy;
  }
}

export const roundUp8 = (count: number): number => (count + 7) & ~7;
