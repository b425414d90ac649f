// Fast mode beside switching mode over 2 s, away from the examples' own operating points.
import { differenceOf, exampleFile, rounded, sim } from './support/processes';

const STOP = 2;
const WINDOW = 'from=1.8 to=2';
const MEASUREMENTS = {
  rail: 'avg v(VLED)',
  string: 'avg i(DS1)',
  power: 'avg p(V1)',
  mains: 'rms i(V1)',
};
/** A measurement that is smaller than this is compared as if it were so large. */
const LEAST = 1e-3;

const POINTS = {
  'As shipped': [],
  '90 V, 60 Hz': ['V1=90', 'V1.frequency=60'],
  'A load step': ['I1=0.1@1'],
  'Dimmed to 40 % at 200 Hz': ['V2=0.4'],
  'Dimmed to 40 % at 237 Hz': ['V2=0.4', 'V2.frequency=237'],
  'Strings off, and 10 mA': ['V2=0', 'I1=10m'],
};

function compare(example: string, settings: readonly string[]): Record<string, number | boolean> {
  const args = [
    exampleFile(example),
    `--stop=${STOP}`,
    ...settings.map((setting) => `--set=${setting}`),
    ...Object.entries(MEASUREMENTS).map(([name, text]) => `--meas=${name} ${text} ${WINDOW}`),
  ];
  const [switching, fast] = ['switching', 'fast'].map((mode) =>
    sim([...args, `--mode=${mode}`], 1),
  );
  const names = Object.keys(MEASUREMENTS);
  return {
    'switching, s': rounded(switching.seconds),
    'fast, s': rounded(fast.seconds),
    'largest difference, %': differenceOf(switching, fast, { names, least: LEAST }),
    'same events': `${switching.events}` === `${fast.events}`,
  };
}

console.table(
  ['mp4658-monitor', 'imx111u-tv', 'iml204dg-8-string'].flatMap((example) =>
    Object.entries(POINTS).map(([point, settings]) => ({
      example,
      point,
      ...compare(example, settings),
    })),
  ),
);
