// Bundles the command line and the API.
// Usage: node scripts/build-cli.mjs [FOLDER], where FOLDER is dist unless it is given.
import { rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { COMMAND_LINE, root } from './bundles.mjs';

const outdir = resolve(process.argv[2] ?? join(root, COMMAND_LINE.outdir));

rmSync(join(outdir, 'chunks'), { recursive: true, force: true });
await build({ ...COMMAND_LINE, outdir });
