// Turbopack looks for a worker's files at the root of the host, so under any other path they would
// not be found. Each `lib/worker/NAME.worker.ts` is therefore bundled here, as a file of its own.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

/** Gives a hash of the bundles, with which a page asks for those of its own build. */
export async function buildWorkers() {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ['lib/worker/*.worker.ts'],
    outdir: 'public/workers',
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  const hash = createHash('sha256');
  for (const file of Object.keys(metafile.outputs)) hash.update(readFileSync(join(root, file)));
  return hash.digest('hex').slice(0, 12);
}
