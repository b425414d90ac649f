// Compiles each engine's inner loops to WebAssembly and embeds them in a TypeScript module, so that
// the worker, the command line and the tests all load them the same way.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const solver = join(import.meta.dirname, '../lib/solver');

/** `shared` lists the files that the kernel in `folder` imports from outside its sources. */
async function build(folder, { shared = [], flags = [] }) {
  const sources = join(solver, folder, 'assembly');
  const target = join(solver, folder, 'binary.generated.ts');

  const hash = createHash('sha256').update(readFileSync(import.meta.filename));
  for (const name of readdirSync(sources).sort()) hash.update(readFileSync(join(sources, name)));
  for (const name of shared) hash.update(readFileSync(join(solver, name)));
  const header = `// Built from assembly/ (${hash.digest('hex')}).\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) return;

  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error } = await main(
    [
      join(sources, 'index.ts'),
      ...['--outFile', 'kernel.wasm', '--runtime', 'stub', '--enable', 'simd', '-O3'],
      ...['--noAssert', '--use', 'abort='],
      ...flags,
    ],
    {
      stderr: process.stderr,
      writeFile: (name, contents) => {
        if (name.endsWith('.wasm')) binary = contents;
      },
    },
  );
  if (error) throw error;
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(target, `${header}export const KERNEL_BASE64 =\n  '${base64}';\n`);
}

await build('kernel', { shared: ['observe/piece-layout.ts'], flags: ['--importMemory'] });
// A circuit's own code goes into this kernel's table, and calls those of its functions that take
// vectors. The compiler warns that JavaScript could not call them.
await build('newton/kernel', {
  flags: ['--exportTable', '--tableBase', '2', '--disableWarning', '112'],
});
