// All memory comes from one stack. The caller sizes the memory, and releases the cache in one go.
let top: usize = (__heap_base + 63) & ~63;
let peak: usize = 0;

export function allocate(bytes: i32): usize {
  const start = top;
  top += (bytes + 63) & ~63;
  return start;
}

export function allocated(): usize {
  return top;
}

export function mostAllocated(): usize {
  return max(peak, top);
}

export function release(mark: usize): void {
  peak = mostAllocated();
  top = mark;
}
