// Finds the packages whose code is in dist/ and out/, from the bundlers' own records.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { COMMAND_LINE, root, WORKERS } from '../bundles.mjs';

/** Matches a path up to its innermost package. Next keeps its copies of others' in dist/compiled. */
const PACKAGE_FOLDER = /node_modules\/(.*(node_modules|next\/dist\/compiled)\/)?(@[^/]+\/)?[^/]+/;

const STYLE_IMPORT = /@import\s+(?:url\()?['"]([^'"]+)/g;

/** The packages that a source stands for, where its path does not tell. */
const HIDDEN_IN = {
  // The kernel is compiled with AssemblyScript's runtime and mathematical functions.
  'binary.generated.ts': ['assemblyscript'],
  // Next ships this file already bundled, from the dependencies of @next/polyfill-nomodule.
  'polyfill-nomodule.js': ['next', 'core-js', 'object-assign', 'whatwg-fetch'],
  // Lucide's source maps point outside its package, at a folder of its own repository.
  'node_modules/shared/src/': ['lucide-react'],
  '[turbopack]': ['next'],
};

function packagesOf(source) {
  const hidden = Object.entries(HIDDEN_IN).find(([path]) => source.includes(path));
  if (hidden) return hidden[1].map((name) => `node_modules/${name}`);
  return PACKAGE_FOLDER.exec(source)?.slice(0, 1) ?? [];
}

/** The files that leave at least one byte in a bundle of esbuild's. */
async function sourcesOfBundle(options) {
  const { metafile } = await build({ ...options, write: false, metafile: true });
  return Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
}

/** Tailwind inlines a style sheet's imports before the map is made, so they are followed here. */
function importedByStyleSheet(file) {
  return [...readFileSync(file, 'utf8').matchAll(STYLE_IMPORT)].flatMap(([, path]) =>
    path.startsWith('.') ? importedByStyleSheet(join(dirname(file), path)) : `node_modules/${path}`,
  );
}

function sourcesOfMap({ sections, sources }) {
  if (sections) return sections.flatMap(({ map }) => sourcesOfMap(map));
  const paths = sources.map((url) => decodeURI(url).replace('turbopack:///[project]/', ''));
  const styleSheets = paths.filter((path) => path.endsWith('.css') && !PACKAGE_FOLDER.test(path));
  return [...paths, ...styleSheets.flatMap((path) => importedByStyleSheet(join(root, path)))];
}

function filesOfApp(pattern) {
  const folder = join(root, 'out/_next');
  return readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
}

function sourcesOfApp() {
  const maps = filesOfApp(/\.map$/);
  if (maps.length === 0) throw new Error('out/ has no source maps. Run npm run build:app.');
  return maps.flatMap((file) => sourcesOfMap(JSON.parse(readFileSync(file, 'utf8'))));
}

/** The folder of each package, such as `node_modules/zod`. */
export async function bundledPackages() {
  const bundles = await Promise.all([COMMAND_LINE, WORKERS].map(sourcesOfBundle));
  return [...new Set([...bundles.flat(), ...sourcesOfApp()].flatMap(packagesOf))];
}

/** Next writes source maps only to show what it has bundled. They are far larger than the app. */
export function removeSourceMaps() {
  for (const file of filesOfApp(/\.map$/)) rmSync(file);
  for (const file of filesOfApp(/\.(js|css)$/)) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^\/[/*]# sourceMappingURL=.*$/m, ''));
  }
}
