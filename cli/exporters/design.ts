import { exportAs, type Content, type FormatName } from '../../lib/formats/registry';
import { failureOf } from '../shared/failure';
import { drawingOf, type Input } from '../shared/input';
import type { FileOptions } from '../shared/options';
import { printDiagnostics } from '../shared/print';

/** Writes one of the formats that need only the drawing. */
export async function exportDrawing(
  format: FormatName,
  input: Input,
  { set }: FileOptions,
): Promise<Content> {
  const { content, diagnostics } = await exportAs(format, drawingOf(input), { set });
  printDiagnostics(diagnostics);
  if (content === undefined) throw failureOf(diagnostics);
  return content;
}
