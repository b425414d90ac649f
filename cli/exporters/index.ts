import type { Input } from '../input';
import type { FileOptions } from '../options';

/** Gives the content of the file. It prints warnings, and throws a Failure for errors. */
export type Exporter = (
  input: Input,
  options: FileOptions,
) => string | Uint8Array | Promise<string | Uint8Array>;

/** By the name that `--format` takes. Only the one that is asked for is loaded. */
export const EXPORTERS: Record<string, () => Promise<Exporter>> = {
  spice: async () => (await import('./spice')).exportSpice,
};
