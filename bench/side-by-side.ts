// This build beside another, whose dist/backlit.js is the first argument. They take turns, and the
// ratio is the median of those of the rounds, so that a busy moment of the machine favours neither.
// Further arguments narrow the cases.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { examples } from '../examples';
import { exampleFile, ROOT, rounded, sim } from './support/processes';

/** Each case runs at least this many rounds, and goes on until it has taken this long. */
const FEWEST_ROUNDS = 5;
const SECONDS = 20;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

const [other, ...wanted] = process.argv.slice(2);
const decks = readdirSync(join(ROOT, 'bench/decks')).filter((name) => name.endsWith('.cir'));
const cases = [
  ...decks.map((name) => [join(ROOT, 'bench/decks', name)]),
  ...examples.map(({ id }) => [exampleFile(id)]),
  [exampleFile('mp4658-monitor'), '--mode', 'switching'],
].filter(([file]) => wanted.length === 0 || wanted.some((word) => file.includes(word)));

const rows = cases.map((args) => {
  const rounds: { theirs: number; ours: number }[] = [];
  const end = performance.now() + 1000 * SECONDS;
  while (rounds.length < FEWEST_ROUNDS || performance.now() < end) {
    rounds.push({ theirs: sim(args, 1, other).seconds, ours: sim(args, 1).seconds });
  }
  return {
    case: [basename(args[0]), ...args.slice(1)].join(' '),
    rounds: rounds.length,
    'other, s': rounded(median(rounds.map(({ theirs }) => theirs))),
    'this, s': rounded(median(rounds.map(({ ours }) => ours))),
    ratio: rounded(median(rounds.map(({ theirs, ours }) => ours / theirs))),
  };
});
console.table(rows);
