// This build beside the baseline commit in switching mode, on that commit's own examples and on the
// benchmark's decks. The builds take turns, so that a busy moment favours neither. Arguments narrow
// the cases.
import { join } from 'node:path';
import { BASELINE, buildBaseline } from './support/baseline';
import { differenceOf, ROOT, rounded, sim } from './support/processes';

const ROUNDS = Number(process.env.ROUNDS ?? 3);

const folder = buildBaseline();
const example = (id: string, ...more: string[]): string[] => [
  join(folder, 'examples', `${id}.backlit.json`),
  ...more,
];
const deck = (name: string): string[] => [join(ROOT, 'bench/decks', name), '--stop=100m'];

const CASES = {
  IMX111U: example('imx111u-tv'),
  IMX102U: example('imx102u-monitor'),
  IML204DG: example('iml204dg-8-string'),
  MP4658: example('mp4658-monitor'),
  'MP4658 at 40 %': example('mp4658-monitor', '--set=V2=0.4'),
  'flyback-dcm.cir': deck('flyback-dcm.cir'),
  'flyback-ccm-loop.cir': deck('flyback-ccm-loop.cir'),
  'rectifier.cir': deck('rectifier.cir'),
};

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

const wanted = process.argv.slice(2);
const rows = Object.entries(CASES)
  .filter(([name]) => wanted.length === 0 || wanted.some((word) => name.includes(word)))
  .map(([name, args]) => {
    const rounds = Array.from({ length: ROUNDS }, () => ({
      before: sim([...args, '--mode=switching'], 1, join(folder, 'dist/backlit.js')),
      switching: sim([...args, '--mode=switching'], 1),
      fast: sim([...args, '--mode=fast'], 1),
    }));
    const [{ before, switching, fast }] = rounds;
    const gainOf = (mode: 'switching' | 'fast'): number =>
      rounded(median(rounds.map((round) => round.before.seconds / round[mode].seconds)));
    return {
      case: name,
      [`${BASELINE}, s`]: rounded(median(rounds.map((round) => round.before.seconds))),
      'switching, ×': gainOf('switching'),
      'fast, ×': gainOf('fast'),
      'difference, %': differenceOf(before, switching),
      'in fast mode, %': differenceOf(before, fast),
      'same events': [switching, fast].every(({ events }) => `${events}` === `${before.events}`),
    };
  });
console.table(rows);
