import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MISSING = 'ngspice is not on PATH. Install it to compare with it.';

/** The test runner puts the present test's `skip` here. */
export const withoutNgspice: { skip?: (note: string) => void } = {};

/** Runs a deck in ngspice and gives its measurements. Throws if ngspice does not finish it. */
export function runNgspice(deck: string, timeoutSeconds = 300): Record<string, number> {
  const folder = mkdtempSync(join(tmpdir(), 'backlit-'));
  try {
    writeFileSync(join(folder, 'deck.cir'), deck);
    const { stdout, stderr, error } = spawnSync('ngspice', ['-b', '-n', 'deck.cir'], {
      cwd: folder,
      encoding: 'utf8',
      timeout: timeoutSeconds * 1000,
      maxBuffer: 2 ** 28,
    });
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT') {
      withoutNgspice.skip?.(MISSING);
      throw new Error(MISSING);
    }
    if (error) throw error;
    if (/aborted|no simulations run|interrupted|fatal/i.test(stdout + stderr)) {
      throw new Error(
        `ngspice failed:\n${stderr.replace(/ ?Reference value.*?\r/g, '').slice(-2000)}`,
      );
    }
    const found = [...stdout.matchAll(/^([a-z]\w*) *= +(-?\d\.\d+e[-+]\d+)/gm)];
    return Object.fromEntries(found.map(([, name, value]) => [name, Number(value)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
