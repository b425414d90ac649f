// This build beside another, whose dist/backlit.js is the first argument. They take turns, and the
// quickest run of each counts, so that a busy moment of the machine favours neither. Further
// arguments narrow the cases.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { examples } from '../examples';
import { exampleFile, ROOT, rounded, sim } from './support/processes';

const ROUNDS = 7;

const [other, ...wanted] = process.argv.slice(2);
const decks = readdirSync(join(ROOT, 'bench/decks')).filter((name) => name.endsWith('.cir'));
const cases = [
  ...decks.map((name) => [join(ROOT, 'bench/decks', name)]),
  ...examples.map(({ id }) => [exampleFile(id)]),
  [exampleFile('mp4658-monitor'), '--mode', 'switching'],
].filter(([file]) => wanted.length === 0 || wanted.some((word) => file.includes(word)));

const rows = cases.map((args) => {
  const rounds = Array.from({ length: ROUNDS }, () => ({
    theirs: sim(args, 1, other).seconds,
    ours: sim(args, 1).seconds,
  }));
  const theirs = Math.min(...rounds.map((round) => round.theirs));
  const ours = Math.min(...rounds.map((round) => round.ours));
  return {
    case: [basename(args[0]), ...args.slice(1)].join(' '),
    'other, s': rounded(theirs),
    'this, s': rounded(ours),
    ratio: rounded(ours / theirs),
  };
});
console.table(rows);
