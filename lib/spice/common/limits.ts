export const LIMITS = {
  fileBytes: 20 * 2 ** 20,
  /** Levels of subcircuit, of include, of brackets and of `.func`. */
  depth: 32,
  elements: 50_000,
  /** Operations in all of a deck's expressions, once functions and subcircuits are expanded. */
  operations: 3_000_000,
} as const;
