// Time and memory of several copies of a supply on one sheet, over 100 ms. The first argument may name
// another project than the MP4658 example, and `SHARED` in the environment a net that joins the copies.
import { readFileSync } from 'node:fs';
import type { Schematic } from '../lib/schematic/document';
import { readProject, writeProject } from '../lib/schematic/file';
import { exampleFile, rounded, sim, temporaryFile } from './support/processes';

const ROUNDS = 3;
const { SHARED } = process.env;
/** The copies lie this far below each other. */
const SPACING = 3000;

/** The copies share only the two grounds, and the net `SHARED`. */
function copiesOf(schematic: Schematic, count: number): Schematic {
  const [parts, wires, junctions] = [
    { ...schematic.parts },
    { ...schematic.wires },
    { ...schematic.junctions },
  ];
  for (let copy = 1; copy < count; copy++) {
    const renamed = (name: string): string => `${name}_${copy}`;
    const moved = <T extends { y: number }>(at: T): T => ({ ...at, y: at.y + SPACING * copy });
    const endOf = (end: (typeof wires)[string]['from']): typeof end =>
      'part' in end ? { ...end, part: renamed(end.part) } : { junction: renamed(end.junction) };
    for (const [id, part] of Object.entries(schematic.parts)) {
      const refs = part.refs.map((ref) => ref.replace(/\d+$/, (k) => `${1000 * copy + Number(k)}`));
      const isOwnNet = part.type === 'net-label' && part.values.name !== SHARED;
      const name = isOwnNet && { name: renamed(String(part.values.name)) };
      parts[renamed(id)] = { ...moved(part), refs, values: { ...part.values, ...name } };
    }
    for (const [id, { from, to, corners }] of Object.entries(schematic.wires)) {
      wires[renamed(id)] = { from: endOf(from), to: endOf(to), corners: corners.map(moved) };
    }
    for (const [id, at] of Object.entries(schematic.junctions)) junctions[renamed(id)] = moved(at);
  }
  return { ...schematic, parts, wires, junctions, measurements: ['rail avg v(VLED)'] };
}

const project = readProject(readFileSync(process.argv[2] ?? exampleFile('mp4658-monitor'), 'utf8'));
const runs = (SHARED ? [1, 2, 3] : [1, 4, 10]).map((copies) => {
  const file = temporaryFile(`${copies}.backlit.json`, writeProject(copiesOf(project, copies)));
  return {
    copies,
    ...sim([file, '--mode', 'switching', '--stop', '100m'], Number(process.env.ROUNDS ?? ROUNDS)),
  };
});
console.table(
  runs.map(({ copies, seconds, megabytes, measurements }) => ({
    copies,
    'time, s': rounded(seconds),
    'time, ×': rounded(seconds / runs[0].seconds),
    'memory, MB': rounded(megabytes),
    'rail, V': measurements.rail,
  })),
);
