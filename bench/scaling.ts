// Time and memory of the MP4658 example at longer spans and with ten times the strings.
import { readFileSync } from 'node:fs';
import type { Schematic } from '../lib/schematic/document';
import { readProject, writeProject } from '../lib/schematic/file';
import { exampleFile, rounded, sim, temporaryFile } from './support/processes';

/** Puts strings beside each one, all a little unlike, so that the load stays the same. */
function multiplyStrings(schematic: Schematic, times: number): Schematic {
  const parts = { ...schematic.parts };
  const wires = { ...schematic.wires };
  let number = 100;
  for (const [id, part] of Object.entries(schematic.parts)) {
    if (part.type !== 'led-string') continue;
    const current = Number(part.values.current) / times;
    parts[id] = { ...part, values: { ...part.values, current } };
    for (let k = 1; k < times; k++) {
      const copy = `${id}-${k}`;
      const forwardVoltage = Number(part.values.forwardVoltage) * (1 + 5e-4 * (k - times / 2));
      const values = { ...part.values, current, forwardVoltage };
      parts[copy] = { ...part, refs: [`DS${++number}`], x: part.x + 1000 * k, values };
      for (const pin of ['A', 'K']) {
        wires[`${copy}-${pin}`] = { from: { part: id, pin }, to: { part: copy, pin }, corners: [] };
      }
    }
  }
  return { ...schematic, parts, wires };
}

const file = exampleFile('mp4658-monitor');
const crowded = writeProject(multiplyStrings(readProject(readFileSync(file, 'utf8')), 10));
const cases = [
  { name: '300 ms', file, stop: '300m' },
  { name: '3 s', file, stop: '3' },
  { name: '10 s', file, stop: '10' },
  {
    name: '300 ms, 40 strings',
    file: temporaryFile('crowded.backlit.json', crowded),
    stop: '300m',
  },
];

const rows = ['switching', 'fast'].flatMap((mode) => {
  const runs = cases.map((each) =>
    sim([each.file, '--mode', mode, '--stop', each.stop], each.stop === '300m' ? 3 : 1),
  );
  return runs.map(({ seconds, megabytes }, k) => ({
    mode,
    case: cases[k].name,
    'time, s': rounded(seconds),
    'time, ×': rounded(seconds / runs[0].seconds),
    'memory, MB': rounded(megabytes),
    'memory, ×': rounded(megabytes / runs[0].megabytes),
  }));
});
console.table(rows);
