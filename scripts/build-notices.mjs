// Writes the licences of all that is bundled into the package and the app. It follows `next build`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './bundles.mjs';
import { bundledPackages, removeSourceMaps } from './notices/bundled.mjs';
import { licenceOf } from './notices/licence.mjs';

const FILE = 'THIRD-PARTY-NOTICES.txt';
const RULE = '='.repeat(80);
/** Servers send a text file with no character set, so without this mark a browser garbles "©". */
const BYTE_ORDER_MARK = '\uFEFF';
const INTRODUCTION = `THIRD-PARTY NOTICES

Backlit's app, command line and API include the works below. Each licence applies to the works
named above it, and not to Backlit itself.`;

// Packages with the very same text, such as the many of Radix, share one section.
const titlesByText = new Map();
for (const { title, text } of (await bundledPackages()).sort().map(licenceOf)) {
  titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
}
const sections = [...titlesByText].map(([text, titles]) =>
  [RULE, ...titles, RULE, '', text].join('\n'),
);
const notices = `${BYTE_ORDER_MARK}${[INTRODUCTION, ...sections].join('\n\n')}\n`;

writeFileSync(join(root, FILE), notices);
writeFileSync(join(root, 'out', FILE), notices);
removeSourceMaps();
