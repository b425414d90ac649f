import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';
import { buildWorkers } from './scripts/build-workers.mjs';

// Next loads this file before it sets up its telemetry, so this holds however it is started.
process.env.NEXT_TELEMETRY_DISABLED = '1';

/** @type {(phase: string) => Promise<import('next').NextConfig>} */
export default async function config(phase) {
  return {
    output: 'export',
    trailingSlash: true,
    // scripts/build-notices.mjs reads the maps to learn which packages are bundled, then deletes them.
    productionBrowserSourceMaps: true,
    // Otherwise a build asks the network whether Next should be upgraded.
    experimental: { agentUpgrade: false },
    // Relative addresses let the export be hosted under any path.
    assetPrefix: phase === PHASE_DEVELOPMENT_SERVER ? undefined : '.',
    env: { WORKER_BUILD: await buildWorkers() },
    // `npm run typecheck` does this once for the app, the library and the command line.
    typescript: { ignoreBuildErrors: true },
  };
}
