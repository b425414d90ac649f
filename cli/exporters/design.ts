import { exportAs, type FormatName } from '../../lib/formats';
import { printDiagnostics } from '../print';
import { failureOf, openProject } from '../project';
import type { Exporter } from '.';

/** For the formats that are written from the drawing alone. */
export const designExporter =
  (format: FormatName): Exporter =>
  async (input, { set }) => {
    const { content, diagnostics } = await exportAs(format, openProject(input), { set });
    printDiagnostics(diagnostics);
    if (content === undefined) throw failureOf(diagnostics);
    return content;
  };
