// The first touch of fresh memory is slow, and each new block of it brings a garbage collection. So the
// runs of a batch, which end one before the next begins, pass their memory on.

const PAGE_BYTES = 65536;
/** Memory comes in steps of this many pages, so that the next circuit of a batch fits it too. */
const STEP_PAGES = 256;
const MOST_SPARES = 2;

export interface Borrower {
  /** Ends its use of the memory, and returns how many bytes of it may have been written. */
  retire(): number;
}

/** All of these hold only zeros. */
const spares: WebAssembly.Memory[] = [];
let loans: (readonly [Borrower, WebAssembly.Memory])[] | undefined;

/** Returns memory that holds only zeros. */
export function memoryFor(borrower: Borrower, bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  if (!loans) return new WebAssembly.Memory({ initial: pages });
  const place = spares.findIndex(({ buffer }) => buffer.byteLength >= bytes);
  const initial = STEP_PAGES * Math.ceil(pages / STEP_PAGES);
  const memory = place < 0 ? new WebAssembly.Memory({ initial }) : spares.splice(place, 1)[0];
  loans.push([borrower, memory]);
  return memory;
}

/** Does work whose simulations end with it. To use one of them afterwards is an error. */
export function withSharedMemory<T>(work: () => T): T {
  const outer = loans;
  const own: NonNullable<typeof loans> = (loans = []);
  try {
    return work();
  } finally {
    loans = outer;
    for (const [borrower, memory] of own) {
      new Uint8Array(memory.buffer).fill(0, 0, borrower.retire());
      spares.unshift(memory);
    }
    spares.splice(MOST_SPARES);
  }
}
