// Writes the API's declarations. Its signatures name only its own types, so no more are needed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const root = join(import.meta.dirname, '..');

mkdirSync(join(root, 'dist'), { recursive: true });
for (const name of ['index', 'types']) {
  const source = readFileSync(join(root, 'api', `${name}.ts`), 'utf8');
  const { outputText, diagnostics } = ts.transpileDeclaration(source, { reportDiagnostics: true });
  if (diagnostics.length > 0) {
    throw new Error(`${name}.ts: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText)}`);
  }
  writeFileSync(join(root, 'dist', `${name}.d.ts`), outputText);
}
