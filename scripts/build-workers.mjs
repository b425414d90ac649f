import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root, WORKERS } from './bundles.mjs';

/** Gives a hash of the bundles, with which a page asks for those of its own build. */
export async function buildWorkers() {
  const { metafile } = await build({ ...WORKERS, metafile: true });
  const hash = createHash('sha256');
  for (const file of Object.keys(metafile.outputs)) hash.update(readFileSync(join(root, file)));
  return hash.digest('hex').slice(0, 12);
}
