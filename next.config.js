import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';
import { buildWorkers } from './scripts/build-workers.mjs';

/** @type {(phase: string) => Promise<import('next').NextConfig>} */
export default async function config(phase) {
  return {
    output: 'export',
    trailingSlash: true,
    // Relative addresses let the export be hosted under any path.
    assetPrefix: phase === PHASE_DEVELOPMENT_SERVER ? undefined : '.',
    env: { WORKER_BUILD: await buildWorkers() },
    // `npm run typecheck` does this once for the app, the library and the command line.
    typescript: { ignoreBuildErrors: true },
  };
}
