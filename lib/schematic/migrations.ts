import type { Json } from './json';

export type Migration = (file: Json) => Json;

/**
 * Step n turns a file of version n + 1 into one of version n + 2. A change of format adds a step
 * here and a frozen file to `testing/`. A step that has been released never changes.
 */
export const MIGRATIONS: readonly Migration[] = [];

export const migrate = (file: Json, version: number, steps = MIGRATIONS): Json => ({
  ...steps.slice(version - 1).reduce((older, step) => step(older), file),
  version: steps.length + 1,
});
