import type { FormatName } from '../../lib/formats';
import type { Input } from '../input';
import type { FileOptions } from '../options';

/** Gives the content of the file. It prints warnings, and throws a Failure for errors. */
export type Exporter = (
  input: Input,
  options: FileOptions,
) => string | Uint8Array | Promise<string | Uint8Array>;

const fromDesign = (format: FormatName) => async (): Promise<Exporter> =>
  (await import('./design')).designExporter(format);

/** By the name that `--format` takes. Only the one that is asked for is loaded. */
export const EXPORTERS: Record<string, () => Promise<Exporter>> = {
  spice: async () => (await import('./spice')).exportSpice,
  'kicad-netlist': fromDesign('kicad-netlist'),
  'kicad-sch': fromDesign('kicad-sch'),
  'bom-csv': fromDesign('bom-csv'),
  'bom-xlsx': fromDesign('bom-xlsx'),
  svg: fromDesign('svg'),
  report: async () => (await import('./report')).exportReport,
};
