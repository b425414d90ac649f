import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../bundles.mjs';

const LICENCE_FILE = /^(licen[sc]e|copying|(copyright|third.?party.?)?notices?)\b/i;

/**
 * The name, version and licence texts of the package in a folder. Some packages are published
 * without the text of a licence that they are under. It is then kept in licences/NAME.txt.
 */
export function licenceOf(packageFolder) {
  const folder = join(root, packageFolder);
  const name = packageFolder.split('node_modules/').at(-1);
  const own = existsSync(folder) ? readdirSync(folder).sort() : [];
  const texts = [
    ...own.filter((file) => LICENCE_FILE.test(file)).map((file) => join(folder, file)),
    ...[join(import.meta.dirname, 'licences', `${name}.txt`)].filter(existsSync),
  ].map((file) => readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trim());
  if (texts.length === 0) {
    throw new Error(
      `${name} is bundled, but has no licence file. Put its licence in scripts/notices/licences/${name}.txt.`,
    );
  }
  const { version } = own.includes('package.json')
    ? JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
    : {};
  return { title: version ? `${name} ${version}` : name, text: texts.join('\n\n') };
}
