// Small typed arrays are cut from shared buffers here. `slice` would give each a buffer of its own,
// which costs several times as much as a switching event.
const SLAB_BYTES = 1 << 15;

let slab = new ArrayBuffer(0);
let used = 0;

/**
 * Reserves bytes and returns their offset in `slab`. It may start a new slab, so read `slab` only
 * afterwards.
 */
function reserve(bytes: number): number {
  if (used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(Math.max(bytes, SLAB_BYTES));
    used = 0;
  }
  const start = used;
  used += (bytes + 7) & ~7;
  return start;
}

export function zeros(length: number): Float64Array {
  const start = reserve(8 * length);
  return new Float64Array(slab, start, length);
}

export function copyDoubles(source: Float64Array): Float64Array {
  const copy = zeros(source.length);
  copy.set(source);
  return copy;
}

export function copyIntegers(source: Int32Array): Int32Array {
  const start = reserve(source.byteLength);
  const copy = new Int32Array(slab, start, source.length);
  copy.set(source);
  return copy;
}

export function copyBytes(source: Uint8Array): Uint8Array {
  const start = reserve(source.length);
  const copy = new Uint8Array(slab, start, source.length);
  copy.set(source);
  return copy;
}
