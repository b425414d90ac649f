import { writeFileSync } from 'node:fs';
import { sources } from '../examples/sources';
import { PROJECT_EXTENSION, writeProject } from '../lib/schematic/file';

for (const [name, draw] of Object.entries(sources)) {
  const file = new URL(`../examples/${name}${PROJECT_EXTENSION}`, import.meta.url);
  writeFileSync(file, writeProject(draw()));
}
