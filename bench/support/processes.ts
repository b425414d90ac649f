import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runNgspice } from '../../lib/spice/testing/ngspice';

export const ROOT = join(import.meta.dirname, '../..');
export const exampleFile = (id: string): string => join(ROOT, 'examples', `${id}.backlit.json`);

const folder = mkdtempSync(join(tmpdir(), 'backlit-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function temporaryFile(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

export interface Timed {
  readonly seconds: number;
  readonly measurements: Readonly<Record<string, number | null>>;
}

/** Has a process print its peak resident memory as it ends. */
const MEMORY_HOOK =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export const THIS_BUILD = join(ROOT, 'dist/backlit.js');

/** Runs a built command line in a fresh process. */
export function runBuild(
  build: string,
  args: readonly string[],
  statuses: readonly (number | null)[] = [0],
): { output: string; megabytes: number } {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', MEMORY_HOOK, build, ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  if (!statuses.includes(status)) throw new Error(`backlit ${args.join(' ')} failed:\n${stderr}`);
  return { output: stdout, megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
}

export const backlit = (...args: string[]): ReturnType<typeof runBuild> =>
  runBuild(THIS_BUILD, args);

export const backlitEndingWith = (
  statuses: readonly number[],
  ...args: string[]
): ReturnType<typeof runBuild> => runBuild(THIS_BUILD, args, statuses);

export interface Simulated extends Timed {
  readonly megabytes: number;
  /** The part and the kind of each, in their order. */
  readonly events: readonly string[];
}

interface SimReport extends Pick<Timed, 'measurements'> {
  readonly stats: { readonly solveMs: number };
  readonly events: readonly { readonly part: string; readonly kind: string }[];
}

/** The median of several runs of `sim`, by their `solveMs`. */
export function sim(args: readonly string[], runs = 5, build = THIS_BUILD): Simulated {
  const results = Array.from({ length: runs }, () => {
    const { output, megabytes } = runBuild(build, ['sim', ...args, '--json']);
    const { stats, measurements, events } = JSON.parse(output) as SimReport;
    const names = events.map(({ part, kind }) => `${part} ${kind}`);
    return { seconds: stats.solveMs / 1000, measurements, megabytes, events: names };
  });
  return results.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

export function ngspice(deck: string): Timed {
  const start = performance.now();
  const measurements = runNgspice(deck, 3600);
  return { seconds: (performance.now() - start) / 1000, measurements };
}

export const rounded = (value: number): number => Number(value.toPrecision(3));

/** Returns the largest difference of some measurements in percent. A smaller one than `least` counts as so large. */
export function differenceOf(
  wanted: Timed,
  found: Timed,
  { names = Object.keys(wanted.measurements), least = 0 } = {},
): number {
  const shares = names.map((name) => {
    const [a, b] = [wanted, found].map(({ measurements }) => measurements[name] ?? NaN);
    return Math.abs(b - a) / Math.max(Math.abs(a), least);
  });
  return rounded(100 * Math.max(...shares));
}
