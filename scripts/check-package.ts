// Installs the package in an empty folder, and uses it as a user would.
// Usage: npm run check:package           packs the last build
//        npm run check:package -- git    installs the last commit, which builds it anew
import { ok, strictEqual } from 'node:assert';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, expect } from '@playwright/test';
import { launchOptions } from './chromium';

const root = join(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'backlit-'));
const program = join(folder, 'node_modules/.bin/backlit');
const EXAMPLE = 'node_modules/backlit/examples/mp4658-monitor.backlit.json';
const NOTICES = 'THIRD-PARTY-NOTICES.txt';

/** A package that each way of bundling brings in, and words from its licence. */
const BUNDLED: readonly (readonly [name: string, words: string])[] = [
  ['commander', 'TJ Holowaychuk'],
  ['comlink', 'TERMS AND CONDITIONS FOR USE'],
  ['assemblyscript', 'musl libc'],
  ['next', 'Vercel, Inc.'],
  ['next/dist/compiled/react-dom', 'Meta Platforms'],
  ['core-js', 'Denis Pushkarev'],
  ['write-excel-file', 'Permission is hereby granted'],
  ['tailwindcss', 'Tailwind Labs'],
  ['@fontsource-variable/inter', 'SIL OPEN FONT LICENSE'],
];

const packedNotices = (): string =>
  readFileSync(join(folder, 'node_modules/backlit', NOTICES), 'utf8');

// `npm run` hands down settings that name this checkout, which a user's shell would not have.
const env = { ...process.env, npm_config_local_prefix: undefined, INIT_CWD: undefined };
const call = (file: string, ...args: string[]): string =>
  execFileSync(file, args, { cwd: folder, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });

function install(): void {
  const source =
    process.argv[2] === 'git'
      ? `git+${pathToFileURL(root)}`
      : `./${call('npm', 'pack', root, '--ignore-scripts', '--silent').trim()}`;
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  call('npm', 'install', '--no-audit', '--no-fund', source);
}

function readNotices(): void {
  // After the introduction, the names of packages and their licence follow each other in turn.
  const blocks = packedNotices().split(/^={80}$/m);
  for (const [name, words] of BUNDLED) {
    const at = blocks.findIndex(
      (block, index) => index % 2 === 1 && block.split(/\s/).includes(name),
    );
    ok(at > 0 && blocks[at + 1].includes(words), `${NOTICES} lacks the licence of ${name}.`);
  }
}

function simulate(): void {
  const measurement = 'amps avg i(DS1) from=280m to=300m';
  const { amps } = JSON.parse(
    call(program, 'sim', EXAMPLE, '--json', '--meas', measurement),
  ).measurements;
  // By the datasheet, the example's 200 kΩ sets 80 mA.
  ok(Math.abs(amps / 0.08 - 1) < 0.02, `The string's current is ${amps} A.`);
}

async function serve(): Promise<void> {
  const server = spawn(program, ['serve', '--port', '0'], { cwd: folder });
  const browser = await chromium.launch(launchOptions());
  try {
    const [line] = await once(server.stdout, 'data');
    const page = await browser.newPage({ reducedMotion: 'reduce' });
    await page.goto(
      String(line)
        .replace(/^.*?http/, 'http')
        .trim(),
    );
    await expect(page.getByTestId('run-status')).toHaveText('Up to date', { timeout: 240_000 });
    await expect(page.getByTestId('live-values')).toContainText('DS1', { timeout: 60_000 });
    const served = await page.request.get(new URL(NOTICES, page.url()).href);
    strictEqual(await served.text(), packedNotices());
  } finally {
    server.kill();
    await browser.close();
  }
}

function useApi(): void {
  const script = `
    import { exportProject, open, simulate, type Run } from 'backlit';
    const deck = open('Divider\\nV1 a 0 9\\nR1 a b 2k\\nR2 b 0 1k\\n.tran 1u 1m');
    const run: Run = simulate(deck);
    const { bytes } = await exportProject(deck, 'spice');
    console.log(run.sample('v(b)', [0])[0].toFixed(3), open(bytes).kind);
    // @ts-expect-error: the formats are typed.
    export const wrong = () => exportProject(deck, 'gerber');`;
  writeFileSync(join(folder, 'use.ts'), script);
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  call(process.execPath, compiler, '--strict', '--module', 'nodenext', 'use.ts');
  const printed = call(process.execPath, 'use.js');
  ok(printed === '3.000 deck\n', printed);
}

try {
  for (const step of [install, readNotices, simulate, serve, useApi]) {
    await step();
    console.log(`ok  ${step.name}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
