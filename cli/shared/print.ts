import { writeStandardOutput } from './streams';

/** Users' names must not steer the terminal, nor pass for lines of their own. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function printLine(text = ''): void {
  writeStandardOutput(`${printable(text)}\n`);
}

export function printError(text: string): void {
  process.stderr.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  writeStandardOutput(`${JSON.stringify(value, null, 2)}\n`);
}

/** Left-aligned columns under a heading, and then an empty line. With no rows, nothing. */
export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  if (rows.length === 0) return;
  const lines = [heading, ...rows].map((cells) => cells.map(printable));
  const widths = heading.map((_, column) =>
    lines.reduce((widest, cells) => Math.max(widest, cells[column].length), 0),
  );
  for (const cells of lines)
    printLine(
      cells
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    );
  printLine();
}

export function printDiagnostics(
  diagnostics: readonly { severity: string; message: string; hint?: string }[],
): void {
  for (const { severity, message, hint } of diagnostics)
    printError(`${severity}: ${message}${hint ? ` ${hint}` : ''}`);
}

/** Shows a fraction done, on a terminal only. At 1 the line is cleared. */
export function showProgress(label: string, fraction: number): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(`\r\x1b[K${fraction < 1 ? `${label} ${Math.floor(100 * fraction)} %` : ''}`);
}
