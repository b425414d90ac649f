import type { Job } from '../lib/analysis';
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

/** Goes by the extension, or else by whether the file starts as JSON does. */
export function openInput(path: string): Input {
  const bytes = readInput(path);
  const first = bytes.find((byte) => byte > 0x20 && byte < 0x7f);
  const isProject =
    /\.json$/i.test(path) || (!/\.(cir|net|sp)$/i.test(path) && first === '{'.charCodeAt(0));
  return { path, bytes, isProject };
}

/** Loads the reader that the input needs. What it gives prints warnings, and throws a Failure for errors. */
export async function compilerFor(input: Input): Promise<(options: FileOptions) => Runnable> {
  if (!input.isProject) {
    const { runnableDeck } = await import('./deck');
    return (options) => runnableDeck(input, options);
  }
  const { openProject, runnableProject } = await import('./project');
  const schematic = openProject(input);
  return (options) => runnableProject(schematic, options);
}
