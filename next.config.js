import { PHASE_DEVELOPMENT_SERVER } from 'next/constants.js';

/** @type {(phase: string) => import('next').NextConfig} */
export default function config(phase) {
  return {
    output: 'export',
    trailingSlash: true,
    // Relative addresses let the export be hosted under any path.
    assetPrefix: phase === PHASE_DEVELOPMENT_SERVER ? undefined : '.',
    // `npm run typecheck` does this once for the app, the library and the command line.
    typescript: { ignoreBuildErrors: true },
  };
}
