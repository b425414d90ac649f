// Backlit in switching mode beside ngspice, each for 100 ms. ngspice runs each deck as it is written,
// and again at the loosest settings that still hold the deck's tolerances. Arguments narrow the cases.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseValue } from '../lib/units';
import { backlit, exampleFile, ngspice, ROOT, rounded, sim } from './support/processes';
import { temporaryFile, type Timed } from './support/processes';

const SPAN = 0.1;
const STEP_FACTORS = [1.5, 2, 3, 5, 10, 20, 50, 100];
const RELATIVE_TOLERANCES = [3e-3, 1e-2];

type Expected = Record<string, { value: number; rel: number }>;

interface Case {
  readonly name: string;
  /** What Backlit runs. */
  readonly file: string;
  readonly deck: string;
  /** A shorter deck, on which looser settings are tried, and what it must give. */
  trial(): { deck: string; expected: Expected };
  /** What the full run must give, if not the same as ngspice on the deck as written. */
  readonly expected?: Expected;
}

/** The worst measurement's error, as a share of its tolerance. */
function errorOf({ measurements }: Timed, expected: Expected): number {
  const shares = Object.entries(expected).map(
    ([name, { value, rel }]) => Math.abs((measurements[name] ?? NaN) / value - 1) / rel,
  );
  return Math.max(...shares);
}

const within = ({ measurements }: Timed, rel: number): Expected =>
  Object.fromEntries(
    Object.entries(measurements).map(([name, value]) => [name, { value: value ?? NaN, rel }]),
  );

interface Settings {
  readonly stop?: number;
  readonly stepFactor?: number;
  readonly reltol?: number;
}

function adjusted(deck: string, { stop, stepFactor = 1, reltol }: Settings): string {
  return deck.replace(
    /^\.tran (\S+) (\S+) 0 (\S+)/m,
    (_, print: string, end: string, step: string) => {
      const longest = parseValue(step, 's');
      if (!longest.ok) throw new Error(longest.message);
      const options = reltol ? `.options reltol=${reltol}\n` : '';
      return `${options}.tran ${print} ${stop ?? end} 0 ${longest.value * stepFactor}`;
    },
  );
}

function loosest({ deck, expected }: ReturnType<Case['trial']>): Settings {
  const holds = (settings: Settings): boolean => {
    try {
      return errorOf(ngspice(adjusted(deck, settings)), expected) <= 1;
    } catch {
      return false;
    }
  };
  let settings: Settings = { stepFactor: 1 };
  for (const stepFactor of STEP_FACTORS) {
    if (!holds({ stepFactor })) break;
    settings = { stepFactor };
  }
  for (const reltol of RELATIVE_TOLERANCES) {
    if (!holds({ ...settings, reltol })) break;
    settings = { ...settings, reltol };
  }
  return settings;
}

function deckCases(): Case[] {
  const folder = join(ROOT, 'bench/decks');
  const all = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')) as Record<
    string,
    Expected
  >;
  return Object.entries(all).map(([name, expected]) => {
    const file = join(folder, name);
    const deck = readFileSync(file, 'utf8');
    return { name, file, deck, expected, trial: () => ({ deck, expected }) };
  });
}

function exampleCase(): Case {
  const project = JSON.parse(readFileSync(exampleFile('mp4658-monitor'), 'utf8')) as object;
  const fileFor = (stop: number): string => {
    const measurements = ['v(VLED)', 'v(VOUT)', 'v(VSYS)', 'i(DS1)'].map(
      (signal, k) => `m${k} avg ${signal} from=${0.9 * stop} to=${stop}`,
    );
    return temporaryFile(`${stop}.backlit.json`, JSON.stringify({ ...project, measurements }));
  };
  const exported = (file: string, stop: number): string => {
    const deck = temporaryFile('exported.cir', '');
    backlit('export', file, '--format', 'spice', '--stop', String(stop), '-o', deck);
    return readFileSync(deck, 'utf8');
  };
  const file = fileFor(SPAN);
  const trial = (): ReturnType<Case['trial']> => {
    const deck = exported(fileFor(0.04), 0.04);
    return { deck, expected: within(ngspice(deck), 0.02) };
  };
  return { name: 'mp4658-monitor', file, deck: exported(file, SPAN), trial };
}

const wanted = process.argv.slice(2);
const cases = [...deckCases(), exampleCase()].filter(
  ({ name }) => wanted.length === 0 || wanted.some((word) => name.includes(word)),
);
const rows = cases.map((each) => {
  const ours = sim([each.file, '--stop', String(SPAN), '--mode', 'switching']);
  const written = ngspice(adjusted(each.deck, { stop: SPAN }));
  const settings = loosest(each.trial());
  const loose = ngspice(adjusted(each.deck, { ...settings, stop: SPAN }));
  const expected = each.expected ?? within(written, 0.02);
  const row = {
    case: each.name,
    'Backlit, s': rounded(ours.seconds),
    'error/tol.': rounded(errorOf(ours, expected)),
    'ngspice, s': rounded(written.seconds),
    'its error/tol.': rounded(errorOf(written, expected)),
    ratio: rounded(written.seconds / ours.seconds),
    loosest: `step × ${settings.stepFactor}, reltol ${settings.reltol ?? 1e-3}`,
    'loosest, s': rounded(loose.seconds),
    'loosest ratio': rounded(loose.seconds / ours.seconds),
  };
  console.error(JSON.stringify(row));
  return row;
});
const meanOf = (ratios: number[]): number =>
  rounded(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length));
console.table(rows);
console.log('Geometric mean as written:', meanOf(rows.map((row) => row.ratio)));
console.log('Geometric mean at the loosest:', meanOf(rows.map((row) => row['loosest ratio'])));
