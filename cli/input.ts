import type { Job } from '../lib/analysis';
import { isProjectFile } from '../lib/formats/detect';
import { readInput } from './files';
import type { FileOptions } from './options';

export interface Input {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly isProject: boolean;
}

/** What a project and a deck have in common, once compiled. */
export interface Runnable {
  readonly title: string;
  /** Absent for a deck that asks for an operating point alone. */
  readonly job?: Job;
  /** For a deck with `.op`. It may throw a SolverError. */
  readonly operatingPoint?: () => Record<string, number>;
  /** The name of each chip's type, by reference. */
  readonly chipTypes?: ReadonlyMap<string, string>;
}

export function openInput(path: string): Input {
  const bytes = readInput(path);
  return { path, bytes, isProject: isProjectFile(path, bytes) };
}

/** Loads the reader that the input needs. What it gives prints warnings, and throws a Failure for errors. */
export async function compilerFor(input: Input): Promise<(options: FileOptions) => Runnable> {
  if (!input.isProject) {
    const { runnableDeck } = await import('./deck');
    return (options) => runnableDeck(input, options);
  }
  const { readProjectFile, runnableProject } = await import('./project');
  const schematic = readProjectFile(input);
  if (schematic.deck !== undefined) {
    return compilerFor({ ...input, bytes: Buffer.from(schematic.deck), isProject: false });
  }
  return (options) => runnableProject(schematic, options);
}
