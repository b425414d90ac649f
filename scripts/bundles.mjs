// What esbuild bundles. The builds and the list of third-party notices both read these settings.
import { join } from 'node:path';

export const root = join(import.meta.dirname, '..');

/**
 * Once jschardet has the encoding, it guesses the text's language, which we never read. For that it
 * unpacks a megabyte of statistics at every start, so the bundle leaves the step out.
 * @type {import('esbuild').Plugin}
 */
const noLanguageGuess = {
  name: 'no-language-guess',
  setup: (build) =>
    build.onLoad({ filter: /jschardet[\\/]build[\\/]pipeline[\\/]language\.js$/ }, () => ({
      contents: 'export const fillLanguages = (data, results) => results;',
    })),
};

/**
 * The command line and the API. Each command is a chunk of its own, so that a run loads only what
 * it uses.
 * @type {import('esbuild').BuildOptions}
 */
export const COMMAND_LINE = {
  absWorkingDir: root,
  entryPoints: { backlit: 'cli/backlit.ts', worker: 'cli/worker.ts', index: 'api/index.ts' },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // This package's main file finds its own parts at run time, which a bundle cannot follow.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  plugins: [noLanguageGuess],
  // The CommonJS libraries in the bundle call require() for Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
};

/**
 * The browser's workers. Turbopack looks for a worker's files at the root of the host, so under any
 * other path they would not be found. Each is therefore bundled here, as a file of its own.
 * @type {import('esbuild').BuildOptions}
 */
export const WORKERS = {
  absWorkingDir: root,
  entryPoints: ['lib/worker/**/*.worker.ts'],
  entryNames: '[name]',
  outdir: 'public/workers',
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
};
