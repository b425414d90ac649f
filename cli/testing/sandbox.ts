import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

/** A fresh build of the command line in a folder of its own, which goes when the file's tests end. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'backlit-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return name;
  };
  write('package.json', '{ "type": "module" }');
  execFileSync(process.execPath, [
    join(import.meta.dirname, '../../scripts/build-cli.mjs'),
    join(folder, 'dist'),
  ]);
  const program = join(folder, 'dist/backlit.js');
  return {
    folder,
    program,
    write,
    read: (name: string) => readFileSync(join(folder, name), 'utf8'),
    backlit: (...args: string[]) =>
      spawnSync(process.execPath, [program, ...args], {
        cwd: folder,
        encoding: 'utf8',
        timeout: 120_000,
      }),
  };
}
